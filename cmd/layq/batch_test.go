package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"strings"
	"testing"

	"github.com/layq/layq/geom"
	"github.com/layq/layq/layout"
)

// echo answers with the window's number, in as many blocks as the window is wide, and fails on an empty one.
func echo() answerFunc {
	return func(ctx context.Context, number int, window geom.Rect, out *spool) (shapes uint64, cut bool, err error) {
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
	endless := func(yield func(geom.Rect, error) bool) {
		for number := 1; ; number++ {
			window := geom.Rect{MaxX: int32(width(number))}
			if number == failing {
				window = geom.Nowhere()
			}
			if !yield(window, nil) {
				return
			}
		}
	}
	if sum, err := answerBatch(t.Context(), &got, endless, echo); !errors.Is(err, layout.ErrTooMany) || sum.windows != failing-1 || got.String() != want.String() {
		t.Errorf("got %d windows in %d bytes, and %v; want %d bytes", sum.windows, got.Len(), err, want.Len())
	}
}

func TestAPipeIsAnsweredAsItArrivesAndCanBeInterrupted(t *testing.T) {
	ctx, interrupt := context.WithCancel(t.Context())
	answers, out := io.Pipe()
	conversation := func(yield func(geom.Rect, error) bool) {
		for want := 1; want <= 3 && yield(geom.Rect{MaxX: 1}, nil); want++ {
			var got int
			if _, err := fmt.Fscanln(answers, &got); got != want {
				t.Errorf("got %d, %v; want %d", got, err, want)
			}
		}
		interrupt()
		<-t.Context().Done()
	}
	if _, err := answerBatch(ctx, out, conversation, echo); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}
