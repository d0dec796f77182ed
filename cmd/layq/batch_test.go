package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"strings"
	"testing"

	"github.com/layq/layq/cmd/layq/internal/windowlist"
	"github.com/layq/layq/geom"
	"github.com/layq/layq/layout"
)

// echo answers with the window's number, in as many blocks as the window is wide, and fails on an empty one.
func echo() answerFunc {
	return func(ctx context.Context, number int, window windowlist.Window, out *spool) (shapes uint64, cut bool, err error) {
		if window.Empty() {
			return 0, false, layout.ErrTooMany
		}
		for i := int64(0); i < window.Width() && err == nil; i++ {
			out.block, err = out.exchange(ctx, fmt.Appendln(out.block, number))
		}
		return 1, false, err
	}
}

func TestABatchKeepsItsOrderUpToAnError(t *testing.T) {
	var got, want strings.Builder
	const failing = 900
	width := func(number int) int { return number * number % (2 * spoolBlocks) }
	for number := 1; number < failing; number++ {
		want.WriteString(strings.Repeat(fmt.Sprintln(number), width(number)))
	}
	endless := func(yield func(windowlist.Window, error) bool) {
		for number := 1; ; number++ {
			window := geom.Rect{MaxX: int32(width(number))}
			if number == failing {
				window = geom.Nowhere()
			}
			if !yield(windowlist.Window{Rect: window}, nil) {
				return
			}
		}
	}
	if sum, err := answerBatch(t.Context(), &got, endless, echo); !errors.Is(err, layout.ErrTooMany) || sum.windows != failing-1 ||
		got.String() != want.String() {
		t.Errorf("got %d windows in %d bytes, and %v; want %d bytes", sum.windows, got.Len(), err, want.Len())
	}
}

func TestCountsKeepTheirOrderUpToAnError(t *testing.T) {
	const failing = 4000
	var got, want strings.Builder
	scattered := func(yield func(windowlist.Window, error) bool) {
		for number := int32(1); yield(windowlist.Window{Rect: geom.Rect{MinX: -number * number % 997, MaxX: number}}, nil); number++ {
			continue
		}
	}
	for number := 1; number < failing; number++ {
		fmt.Fprintln(&want, number)
	}
	_, err := countBatch(t.Context(), &got, scattered, func(_ context.Context, window geom.Rect) (uint64, bool, error) {
		if window.MaxX >= failing {
			return 0, false, layout.ErrTooMany
		}
		return uint64(window.MaxX), false, nil
	})
	if !errors.Is(err, layout.ErrTooMany) || got.String() != want.String() {
		t.Errorf("got %d bytes and %v; want %d bytes", got.Len(), err, want.Len())
	}
}

func TestAPipeIsAnsweredAsItArrivesAndCanBeInterrupted(t *testing.T) {
	for _, counting := range []bool{false, true} {
		ctx, interrupt := context.WithCancel(t.Context())
		answers, out := io.Pipe()
		conversation := func(yield func(windowlist.Window, error) bool) {
			for want := int32(1); want <= 3 && yield(windowlist.Window{Rect: geom.Rect{MinX: want - 1, MaxX: want}}, nil); want++ {
				var got int32
				if _, err := fmt.Fscanln(answers, &got); got != want {
					t.Errorf("got %d, %v; want %d", got, err, want)
				}
			}
			interrupt()
			<-t.Context().Done()
		}
		var err error
		if counting {
			_, err = countBatch(ctx, out, conversation, func(_ context.Context, r geom.Rect) (uint64, bool, error) {
				return uint64(r.MaxX), false, nil
			})
		} else {
			_, err = answerBatch(ctx, out, conversation, echo)
		}
		if !errors.Is(err, context.Canceled) {
			t.Errorf("counting %v: got %v", counting, err)
		}
	}
}
