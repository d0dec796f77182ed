package pipeline

import (
	"errors"
	"runtime"
	"slices"
	"testing"
)

func TestCommitsComeInOrderUntilOneFails(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(8))
	const count, failing = 2000, 1500
	jobs, want := make([]*int, count), make([]int, count)
	for i := range jobs {
		jobs[i], want[i] = new(i), -i
	}
	var got []int
	enough := errors.New("enough")
	err := Stages[*int]{
		Next: Each(jobs),
		NewWorker: func() func(*int) {
			return func(job *int) {
				*job = -*job
				if *job%3 == 0 {
					runtime.Gosched()
				}
			}
		},
		Commit: func(job *int) error {
			got = append(got, *job)
			if len(got) == failing {
				return enough
			}
			return nil
		},
	}.Run(t.Context(), 0)
	if !errors.Is(err, enough) || !slices.Equal(got, want[:failing]) {
		t.Errorf("error %v after %d commits", err, len(got))
	}
}
