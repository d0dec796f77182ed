package slurm

import (
	"context"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"
)

// The states of a task whose script succeeded, and of one that someone cancelled.
const (
	Completed = "COMPLETED"
	Cancelled = "CANCELLED"
)

// finalStates are those that a task does not leave.
var finalStates = []string{Completed, Cancelled, "BOOT_FAIL", "DEADLINE", "FAILED", "NODE_FAIL", "OUT_OF_MEMORY", "PREEMPTED", "TIMEOUT"}

const (
	// The pause between questions grows, to spare a controller that many share.
	firstPause, longestPause = 100 * time.Millisecond, 15 * time.Second
	// longestSilence outlasts a controller's restart.
	longestSilence = 10 * time.Minute
	cancelTimeout  = 4 * time.Second
)

// Progress is how far a job has come.
type Progress struct {
	Ended, Total int // tasks
	// HeldUp is Slurm's reason, such as "Priority", while tasks are pending and none is running.
	HeldUp string
}

// Wait returns the last state of each task once all have ended. It is "" for one of which Slurm has no
// record, as after it was cancelled while pending. If ctx ends or Slurm stays silent, Wait cancels the job and fails.
func (j *Job) Wait(ctx context.Context, report func(Progress)) (map[int]string, error) {
	states, heard := map[int]string{}, time.Now()
	for pause := firstPause; ; pause = min(pause+pause/8, longestPause) {
		select {
		case <-ctx.Done():
			return nil, j.cancel(ctx, ctx.Err())
		case <-time.After(pause):
		}
		progress, err := j.poll(ctx, states)
		switch {
		case err == nil && progress.Ended == progress.Total:
			return states, nil
		case err == nil:
			heard = time.Now()
			report(progress)
		case time.Since(heard) > longestSilence:
			return nil, j.cancel(ctx, err)
		}
	}
}

// poll asks Slurm about the job, and notes the states of the tasks that have ended.
func (j *Job) poll(ctx context.Context, states map[int]string) (Progress, error) {
	listing, err := j.ask(ctx, "squeue", "--noheader", "--array", "--states=all", "--format=%K %T %r", "--jobs="+j.ID)
	if err != nil && !strings.Contains(err.Error(), "Invalid job id") { // as for a job that ended minutes ago
		return Progress{}, err
	}
	pending, running, heldUp := 0, 0, ""
	for line := range strings.Lines(listing) {
		index, rest, _ := strings.Cut(strings.TrimSpace(line), " ")
		state, reason, _ := strings.Cut(rest, " ")
		task, err := strconv.Atoi(index)
		switch {
		case index == "CLUSTER:":
		case state == "PENDING":
			pending++
			if heldUp == "" && reason != "None" {
				heldUp = reason
			}
		case !slices.Contains(finalStates, state):
			running++
		case err == nil:
			states[task] = state
		}
	}
	if running > 0 {
		heldUp = ""
	}
	return Progress{max(len(j.tasks)-pending-running, 0), len(j.tasks), heldUp}, nil
}

// cancel ends the job, and returns the cause unless the user has more to do.
func (j *Job) cancel(ctx context.Context, cause error) error {
	ctx, stop := context.WithTimeout(context.WithoutCancel(ctx), cancelTimeout)
	defer stop()
	if _, err := j.ask(ctx, "scancel", j.ID); err != nil {
		return fmt.Errorf("job %s could not be cancelled (%w); run scancel %[1]s", j.ID, err)
	}
	return cause
}
