// Package slurm runs a job array through Slurm's own commands, and waits for it.
package slurm

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// Check reports the first of Slurm's commands that cannot be found.
func Check() error {
	for _, name := range []string{"sbatch", "squeue", "scancel"} {
		if _, err := exec.LookPath(name); err != nil {
			return fmt.Errorf("%s is not on the PATH", name)
		}
	}
	return nil
}

// An Array is one script, run once for each task in the current folder.
type Array struct {
	Name    string
	Tasks   []int    // ascending
	Script  string   // for sh; $SLURM_ARRAY_TASK_ID is the task
	Log     string   // the file for a task's output, from the current folder; %a is the task
	Options []string // for sbatch, as "--time=10"
}

// A Job is an array that Slurm has taken.
type Job struct {
	ID      string
	cluster string // set only if sbatch chose among several
	tasks   []int
}

// reserved are the options of sbatch that an [Array] sets, or that would keep it from being followed.
var reserved = []string{"array", "chdir", "error", "output", "parsable", "quiet", "test-only", "wait", "wrap"}

// CheckOption refuses an option of sbatch that would clash with those of [Submit].
func CheckOption(option string) error {
	name, _, _ := strings.Cut(strings.TrimPrefix(option, "--"), "=")
	if len(name) < 2 || strings.Contains(name, " ") {
		return errors.New("give one long option of sbatch at a time, such as partition=short")
	}
	if slices.Contains(reserved, name) {
		return fmt.Errorf("the option %s would clash with those that layq gives sbatch; leave it out", name)
	}
	return nil
}

// Submit queues the array. It waits for sbatch even if ctx ends, since a job cannot be cancelled without its id.
func Submit(ctx context.Context, a Array) (*Job, error) {
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	// Slurm takes the whole path as a pattern, and a backslash anywhere turns its %a off.
	folder, err := os.Getwd()
	if err != nil {
		return nil, err
	}
	if strings.Contains(folder, `\`) {
		return nil, fmt.Errorf("a log of Slurm's cannot lie in %s; run from a folder with no backslash in its path", folder)
	}
	log := filepath.Join(strings.ReplaceAll(folder, "%", "%%"), a.Log)
	args := slices.Concat([]string{"--job-name=" + a.Name}, a.Options,
		[]string{"--parsable", "--array=" + ranges(a.Tasks), "--output=" + log, "--open-mode=truncate"})
	answer, err := runSbatch("#!/bin/sh\n"+a.Script+"\n", args)
	if err != nil && strings.Contains(err.Error(), "Invalid job array specification") {
		err = explainArraySize(ctx, a.Tasks[len(a.Tasks)-1], err)
	}
	if err != nil {
		return nil, err
	}
	// Sites wrap sbatch in scripts that print notices first.
	job := &Job{tasks: a.Tasks}
	job.ID, job.cluster, _ = strings.Cut(answer[strings.LastIndex(answer, "\n")+1:], ";")
	if _, err := strconv.ParseUint(job.ID, 10, 64); err != nil {
		return nil, fmt.Errorf("sbatch answered %.80q, which is no job id; see with squeue whether the job was queued", answer)
	}
	return job, nil
}

var maxArraySize = regexp.MustCompile(`MaxArraySize\s*=\s*(\d+)`)

// explainArraySize names the limit that sbatch's refusal does not.
func explainArraySize(ctx context.Context, lastTask int, refusal error) error {
	config, _ := run(exec.CommandContext(ctx, "scontrol", "show", "config"), "scontrol")
	if found := maxArraySize.FindStringSubmatch(config); found != nil {
		if limit, _ := strconv.Atoi(found[1]); lastTask >= limit {
			return fmt.Errorf("%d shards are too many for this cluster, whose MaxArraySize is %d; ask for fewer than that", lastTask, limit)
		}
	}
	return fmt.Errorf("%w; %d shards may be more than the cluster's MaxArraySize or max_array_tasks allows, so ask for fewer",
		refusal, lastTask)
}

// ranges returns "1-3,5".
func ranges(tasks []int) string {
	var parts []string
	for len(tasks) > 0 {
		n, part := 1, strconv.Itoa(tasks[0])
		for n < len(tasks) && tasks[n] == tasks[0]+n {
			n++
		}
		if n > 1 {
			part += "-" + strconv.Itoa(tasks[n-1])
		}
		parts, tasks = append(parts, part), tasks[n:]
	}
	return strings.Join(parts, ",")
}

// Quote returns word as sh must be given it.
func Quote(word string) string { return "'" + strings.ReplaceAll(word, "'", `'\''`) + "'" }
