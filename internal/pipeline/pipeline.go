// Package pipeline works through a sequence of jobs on several cores, with an
// outcome that does not depend on how many.
package pipeline

import (
	"context"
	"runtime"
	"sync"
	"time"
)

// backlog is how many jobs each worker may get ahead of the commits.
const backlog = 8

// Stages say what to do with jobs of type T.
type Stages[T any] struct {
	// Next returns the next job, or false after the last. Calls do not overlap.
	Next func() (T, bool)
	// NewWorker returns a function that works on one job at a time, beside other workers.
	NewWorker func() func(T)
	// Commit takes each job after its work, in order. Calls do not overlap, and an error ends the run.
	Commit func(T) error
	// Between, unless nil, is called by a worker after each job, when no other waits for it.
	Between func()
}

// Workers returns the number of workers for a threads option: that many, but at most
// the number of cores. An option of 0 or less means all cores.
func Workers(threads int) int {
	if cores := runtime.GOMAXPROCS(0); threads <= 0 || threads > cores {
		return cores
	}
	return threads
}

// Run takes every job through the stages, and returns the first error of
// Commit or ctx. Each worker takes its own turn at Next and Commit, so that a
// job's memory is still in the cache of the core that works on it.
func (s Stages[T]) Run(ctx context.Context, threads int) error {
	workers := Workers(threads)
	r := run[T]{Stages: s, slots: make(chan struct{}, workers*backlog), done: map[int]T{}}
	r.ctx, r.stop = context.WithCancelCause(ctx)
	defer r.stop(nil)
	var all sync.WaitGroup
	for range workers {
		all.Go(func() {
			work := s.NewWorker()
			for job, turn, ok := r.take(); ok; job, turn, ok = r.take() {
				work(job)
				r.deliver(job, turn)
				if s.Between != nil {
					s.Between()
				}
			}
		})
	}
	all.Wait()
	return context.Cause(r.ctx)
}

// Each returns a Next that takes the jobs from a list.
func Each[T any](jobs []T) func() (T, bool) {
	return func() (job T, ok bool) {
		ok = len(jobs) > 0
		if ok {
			job, jobs = jobs[0], jobs[1:]
		}
		return job, ok
	}
}

type run[T any] struct {
	Stages[T]
	ctx   context.Context
	stop  context.CancelCauseFunc
	slots chan struct{} // one for each job taken and not yet committed

	spinning sync.Mutex
	taking   sync.Mutex
	taken    int
	ended    bool

	delivering sync.Mutex
	done       map[int]T
	committed  int
}

func (r *run[T]) take() (job T, turn int, ok bool) {
	select {
	case r.slots <- struct{}{}:
	case <-r.ctx.Done():
		return job, 0, false
	}
	r.awaitTurn()
	defer r.taking.Unlock()
	if !r.ended && r.ctx.Err() == nil {
		job, ok = r.Next()
	}
	r.ended = !ok
	r.taken++
	return job, r.taken - 1, ok
}

// awaitTurn locks r.taking. One worker at a time spins briefly instead of sleeping,
// because reading a chunk from the page cache is quicker than waking a thread.
func (r *run[T]) awaitTurn() {
	const moment = 300 * time.Microsecond
	locked := false
	if r.spinning.TryLock() {
		for start := time.Now(); !locked && time.Since(start) < moment; {
			locked = r.taking.TryLock()
		}
		r.spinning.Unlock()
	}
	if !locked {
		r.taking.Lock()
	}
}

// deliver commits all finished jobs that are next in order. While a job is being committed it
// is already removed from done, so no other worker finds it, or commits a later one.
func (r *run[T]) deliver(job T, turn int) {
	r.delivering.Lock()
	defer r.delivering.Unlock()
	r.done[turn] = job
	for r.ctx.Err() == nil {
		job, ready := r.done[r.committed]
		if !ready {
			return
		}
		delete(r.done, r.committed)
		r.delivering.Unlock()
		if err := r.Commit(job); err != nil {
			r.stop(err)
		}
		<-r.slots
		r.delivering.Lock()
		r.committed++
	}
}

// Deferred holds tasks that a Commit leaves for Between, so that they do not hold up
// the next Commit. The zero value is ready to use.
type Deferred struct {
	mu  sync.Mutex
	due []func()
}

// Add queues a task.
func (c *Deferred) Add(task func()) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.due = append(c.due, task)
}

// Do runs the queued tasks.
func (c *Deferred) Do() {
	c.mu.Lock()
	due := c.due
	c.due = nil
	c.mu.Unlock()
	for _, task := range due {
		task()
	}
}

// A Pool keeps values for reuse. Unlike a [sync.Pool] it outlasts garbage
// collections, of which a growing layout causes many. The zero Pool is ready to use.
type Pool[T any] struct {
	mu    sync.Mutex
	spare []*T
}

// Get returns the value that was put last, or a new one.
func (p *Pool[T]) Get() *T {
	p.mu.Lock()
	defer p.mu.Unlock()
	last := len(p.spare) - 1
	if last < 0 {
		return new(T)
	}
	v := p.spare[last]
	p.spare = p.spare[:last]
	return v
}

// Put hands values back.
func (p *Pool[T]) Put(values ...*T) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.spare = append(p.spare, values...)
}
