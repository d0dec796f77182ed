package slurm

import (
	"context"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"
)

// Completed is the state of a task whose script succeeded.
const Completed = "COMPLETED"

// finalStates are those that a task does not leave.
var finalStates = []string{Completed, "BOOT_FAIL", "CANCELLED", "DEADLINE", "FAILED", "NODE_FAIL", "OUT_OF_MEMORY", "PREEMPTED", "TIMEOUT"}

const (
	// The pause between questions grows, to spare a controller that many share.
	firstPause, longestPause = 100 * time.Millisecond, 15 * time.Second
	// longestSilence outlasts a controller's restart.
	longestSilence = 10 * time.Minute
	cancelTimeout  = 4 * time.Second
)

// Wait returns the last state of each task once all have ended. It is "" for one that Slurm
// has forgotten. If ctx ends or Slurm stays silent, Wait cancels the job and fails.
func (j *Job) Wait(ctx context.Context, progress func(ended, total int64)) (map[int]string, error) {
	states, heard := map[int]string{}, time.Now()
	for pause := firstPause; ; pause = min(pause+pause/8, longestPause) {
		select {
		case <-ctx.Done():
			return nil, j.cancel(ctx, ctx.Err())
		case <-time.After(pause):
		}
		active, err := j.poll(ctx, states)
		switch {
		case err == nil && active == 0:
			return states, nil
		case err == nil:
			heard = time.Now()
			progress(int64(len(j.tasks)-active), int64(len(j.tasks)))
		case time.Since(heard) > longestSilence:
			return nil, j.cancel(ctx, err)
		}
	}
}

// poll notes the states of tasks that have ended, and counts the others.
func (j *Job) poll(ctx context.Context, states map[int]string) (active int, err error) {
	listing, err := j.ask(ctx, "squeue", "--noheader", "--array", "--states=all", "--format=%K %T", "--jobs="+j.ID)
	if err != nil && !strings.Contains(err.Error(), "Invalid job id") { // as for a job that ended minutes ago
		return 0, err
	}
	for line := range strings.Lines(listing) {
		index, state, _ := strings.Cut(strings.TrimSpace(line), " ")
		task, err := strconv.Atoi(index)
		switch {
		case index == "CLUSTER:":
		case !slices.Contains(finalStates, state):
			active++
		case err == nil:
			states[task] = state
		}
	}
	return min(active, len(j.tasks)), nil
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
