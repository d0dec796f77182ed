// Package slurm runs a job array through Slurm's own commands, and waits for it.
package slurm

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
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

// Submit queues the array. It runs to its end even if ctx does, since a job whose id is lost cannot be cancelled.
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
	answer, err := run(context.WithoutCancel(ctx), "#!/bin/sh\n"+a.Script+"\n", "sbatch", args...)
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

// ask runs a command on the job's cluster.
func (j *Job) ask(ctx context.Context, name string, args ...string) (string, error) {
	if j.cluster != "" {
		args = append([]string{"--clusters=" + j.cluster}, args...)
	}
	return run(ctx, "", name, args...)
}

// run returns a command's output. Its error is what the command said, on one line.
func run(ctx context.Context, input, name string, args ...string) (string, error) {
	var complaint bytes.Buffer
	command := exec.CommandContext(ctx, name, args...)
	command.Stdin, command.Stderr = strings.NewReader(input), &complaint
	command.Env = slices.DeleteFunc(os.Environ(), interferes)
	output, err := command.Output()
	if err != nil {
		said := strings.Join(strings.Fields(strings.ReplaceAll(complaint.String(), name+": ", "")), " ")
		return "", fmt.Errorf("%s: %s", name, cmp.Or(said, err.Error()))
	}
	return strings.TrimSpace(string(output)), nil
}

// interferes reports whether a variable of the user's could hide the job from squeue or scancel, move its log, or block sbatch.
func interferes(variable string) bool {
	return slices.ContainsFunc([]string{"SQUEUE_", "SCANCEL_", "SBATCH_ERROR=", "SBATCH_WAIT="},
		func(prefix string) bool { return strings.HasPrefix(variable, prefix) })
}
