package main

import (
	"cmp"
	"context"
	"io"
	"iter"
	"runtime"
	"sync"

	"github.com/layq/layq/cmd/layq/internal/windowlist"
	"github.com/layq/layq/geom"
)

const (
	// runLength is the most windows that a worker takes at once.
	runLength = 32
	// spoolBlocks is how many blocks of output a worker may hold while earlier windows are still being written.
	spoolBlocks = 64
)

// An answerFunc adds one window's output to a spool. It returns the number of
// shapes, and whether a limit cut them short.
type answerFunc func(ctx context.Context, number int, window windowlist.Window, out *spool) (shapes uint64, cut bool, err error)

// A batchSummary says how some windows went.
type batchSummary struct {
	windows       int
	span          geom.Rect // of them all
	found         bool      // some window held a shape
	cut, firstCut int
}

func (s *batchSummary) note(number int, window geom.Rect, shapes uint64, cut bool) {
	one := batchSummary{windows: 1, span: window, found: shapes > 0}
	if cut {
		one.cut, one.firstCut = 1, number
	}
	s.add(one)
}

func (s *batchSummary) add(t batchSummary) {
	s.windows, s.span, s.found = s.windows+t.windows, s.span.Union(t.span), s.found || t.found
	s.cut, s.firstCut = s.cut+t.cut, cmp.Or(s.firstCut, t.firstCut)
}

// A spool carries the output for a run of windows from its worker to the writer.
type spool struct {
	first   int // window's number
	windows []windowlist.Window
	block   []byte // being filled
	full    chan []byte
	spare   chan []byte // shared by all spools

	// These may be read once full is closed.
	summary batchSummary
	err     error
}

// exchange hands over a full block, and returns an empty one.
func (s *spool) exchange(ctx context.Context, block []byte) ([]byte, error) {
	select {
	case s.full <- block:
	case <-ctx.Done():
		return nil, ctx.Err()
	}
	select {
	case block = <-s.spare:
		return block[:0], ctx.Err()
	default:
		return nil, ctx.Err()
	}
}

func (s *spool) fill(ctx context.Context, answer answerFunc) {
	defer close(s.full)
	s.summary.span = geom.Nowhere()
	for i, window := range s.windows {
		shapes, cut, err := answer(ctx, s.first+i, window, s)
		if err != nil {
			s.err = err
			break
		}
		s.summary.note(s.first+i, window.Rect, shapes, cut)
	}
	if len(s.block) > 0 {
		select {
		case s.full <- s.block:
		case <-ctx.Done():
			s.err = ctx.Err()
		}
	}
}

// answerBatch answers windows on all cores, and writes the answers in the
// windows' order, each as soon as it is known. Each worker gets its own answerFunc.
func answerBatch(ctx context.Context, out io.Writer, windows iter.Seq2[windowlist.Window, error],
	newWorker func() answerFunc) (batchSummary, error) {
	var running sync.WaitGroup
	defer running.Wait()
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()

	workers := runtime.GOMAXPROCS(0)
	queue := readAhead(ctx, windows)
	turns, spare := make(chan *spool, 2*workers), make(chan []byte, spoolBlocks)
	var taking sync.Mutex // so that turns are in the windows' order
	take := func() *spool {
		taking.Lock()
		defer taking.Unlock()
		s := &spool{full: make(chan []byte, spoolBlocks), spare: spare}
		s.first, s.windows, s.err = queue.take(ctx, func(waiting int) int { return min(waiting/(2*workers), runLength-1) })
		select {
		case turns <- s:
		case <-ctx.Done():
			s.windows = nil
		}
		return s
	}
	for range workers {
		running.Go(func() {
			for answer, more := newWorker(), true; more; {
				s := take()
				s.fill(ctx, answer)
				more = len(s.windows) > 0
			}
		})
	}
	return writeInTurn(ctx, out, turns)
}

func writeInTurn(ctx context.Context, out io.Writer, turns <-chan *spool) (batchSummary, error) {
	sum := batchSummary{span: geom.Nowhere()}
	for {
		var s *spool
		select {
		case s = <-turns:
		case <-ctx.Done():
			return sum, ctx.Err()
		}
		for block := range s.full {
			if _, err := out.Write(block); err != nil {
				return sum, err
			}
			select {
			case s.spare <- block:
			default:
			}
		}
		sum.add(s.summary)
		if s.err != nil || len(s.windows) == 0 {
			return sum, s.err
		}
	}
}

// A windowQueue holds the windows that have been read and not yet taken.
type windowQueue struct {
	ready chan windowlist.Window
	err   error // may be read once ready is closed
	taken int
}

// readAhead reads on a goroutine that nobody waits for, since a pipe may never end.
func readAhead(ctx context.Context, windows iter.Seq2[windowlist.Window, error]) *windowQueue {
	q := &windowQueue{ready: make(chan windowlist.Window, 1<<15)}
	go func() {
		defer close(q.ready)
		for window, err := range windows {
			q.err = cmp.Or(err, ctx.Err())
			if q.err != nil {
				return
			}
			select {
			case q.ready <- window:
			case <-ctx.Done():
			}
		}
		q.err = ctx.Err()
	}()
	return q
}

// take waits for one window, and adds a share of those that need no waiting
// for. It returns the first one's number. No windows mean that the list has ended.
func (q *windowQueue) take(ctx context.Context, share func(waiting int) int) (first int, windows []windowlist.Window, err error) {
	select {
	case window, open := <-q.ready:
		if !open {
			return 0, nil, q.err
		}
		windows = append(windows, window)
	case <-ctx.Done():
		return 0, nil, ctx.Err()
	}
	for range share(len(q.ready)) {
		windows = append(windows, <-q.ready)
	}
	first, q.taken = q.taken+1, q.taken+len(windows)
	return first, windows, nil
}
