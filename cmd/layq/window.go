package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"iter"
	"math"
	"os"
	"slices"
	"sync"

	"github.com/urfave/cli/v2"

	"github.com/layq/layq/cmd/layq/internal/windowlist"
	"github.com/layq/layq/geom"
	"github.com/layq/layq/internal/model"
	"github.com/layq/layq/internal/saved"
	"github.com/layq/layq/internal/text"
	"github.com/layq/layq/layout"
)

// modeNames are in the order of [layout.Mode].
var modeNames = []string{"touch", "overlap", "inside"}

func init() {
	register(command{
		name: "window", args: "FILE X1 Y1 X2 Y2", summary: "list or count the shapes that meet a window",
		details: "Each row gives the window's number, the layer, the kind of shape, its cell, and\n" +
			"its box in the top cell. A shape is listed whole, once for each placement.",
		examples: []string{
			"layq window chip.gds 0 0 10 10 --layer 68/20",
			"layq window chip.gds -5 -5 5 5 --mode inside --format jsonl",
			"layq window chip.oas --batch hotspots.csv --count",
		},
		flags: withLayoutFlags(
			choiceFlag("mode", "`HOW` a shape must meet the window", modeNames...),
			switchFlag("bbox", "test each shape's bounding box, not its outline"),
			switchFlag("count", "print only the number of shapes, a line for each window"),
			&cli.StringFlag{Name: "batch", Usage: "read windows from `FILE`, four numbers a line; - is standard input", TakesFile: true},
			&cli.Int64Flag{Name: "limit", Usage: "stop after `N` shapes a window", DefaultText: "no limit"},
			formatFlag(rowFormats()...), indexFlag(),
		),
		run: mapping(runWindow),
	})
}

func runWindow(c *call) error {
	path, coordinates, err := c.fileAndCoordinates(0, 4)
	switch {
	case err != nil:
		return err
	case c.IsSet("batch") && len(coordinates) > 0:
		return errors.New("give a window or --batch, not both")
	case !c.IsSet("batch") && len(coordinates) == 0:
		return c.wantArgs()
	case c.IsSet("limit") && c.Int64("limit") < 1:
		return fmt.Errorf("--limit must be at least 1, not %d", c.Int64("limit"))
	}
	list := os.Stdin
	if c.IsSet("batch") && c.String("batch") != "-" {
		list, err = text.OpenFile(c.String("batch"))
		if err != nil {
			return err
		}
		defer list.Close()
	}
	s, err := c.open(path)
	if err != nil {
		return err
	}
	windows := func(yield func(windowlist.Window, error) bool) {
		window, err := s.window(coordinates)
		yield(windowlist.Window{Rect: window}, err)
	}
	if c.IsSet("batch") {
		windows = listedWindows(list, s)
	}
	return c.answerWindows(s, windows)
}

func listedWindows(list *os.File, s *source) iter.Seq2[windowlist.Window, error] {
	name := list.Name()
	if list == os.Stdin {
		name = "standard input"
	}
	return func(yield func(windowlist.Window, error) bool) {
		for window, err := range windowlist.Read(list, s.scale) {
			if err != nil {
				err = fmt.Errorf("%s: %w", name, err)
			}
			if !yield(window, err) {
				return
			}
		}
	}
}

func (c *call) answerWindows(s *source, windows iter.Seq2[windowlist.Window, error]) error {
	job := windowJob{
		query: layout.Query{Layers: s.layers, Mode: layout.Mode(slices.Index(modeNames, c.String("mode"))), ByBounds: c.Bool("bbox")},
		limit: math.MaxUint64, source: s, guard: c.guard,
	}
	if c.IsSet("limit") {
		job.limit = uint64(c.Int64("limit"))
	}
	var sum batchSummary
	var err error
	if c.Bool("count") {
		sum, err = countBatch(c.ctx, os.Stdout, windows, job.count)
	} else {
		sum, err = job.listBatch(c.ctx, c.String("format"), windows)
	}
	switch {
	case err != nil:
		return err
	case sum.windows == 0:
		notef("the list holds no windows")
	case !sum.found:
		c.explainEmpty(s, "shapes", sum.span)
	case sum.cut > 0 && sum.windows == 1:
		notef("stopped at --limit %d; the window has more shapes", job.limit)
	case sum.cut > 0:
		notef("stopped at --limit %d in %d of %d windows, first in window %d", job.limit, sum.cut, sum.windows, sum.firstCut)
	}
	return nil
}

// mostListedWhenVast lets a listing on a vast cell be refused at once. Otherwise [layout.ErrTooMany] would end it after millions of rows.
const mostListedWhenVast = 1_000_000

// A windowJob answers windows as the flags ask.
type windowJob struct {
	*source
	query layout.Query
	limit uint64
	guard *saved.Guard
}

func (j windowJob) count(ctx context.Context, window geom.Rect) (shapes uint64, cut bool, err error) {
	defer j.guard.Enter(&err)()
	j.query.Window = window
	shapes, err = j.top.Count(ctx, j.query)
	return min(shapes, j.limit), shapes > j.limit, j.blame(err)
}

func (j windowJob) listBatch(ctx context.Context, format string, windows iter.Seq2[windowlist.Window, error]) (batchSummary, error) {
	// The header waits for the first window, which tells whether the list has names.
	var named bool
	begin := sync.OnceValue(func() error {
		if format != "csv" {
			return nil
		}
		header := shapeColumns
		if named {
			header += ",name"
		}
		_, err := fmt.Println(header)
		return err
	})
	afterHeader := func(yield func(windowlist.Window, error) bool) {
		for window, err := range windows {
			named = window.Named
			if !yield(window, cmp.Or(err, begin())) {
				return
			}
		}
		if err := begin(); err != nil {
			yield(windowlist.Window{}, err)
		}
	}
	return answerBatch(ctx, os.Stdout, afterHeader, func() answerFunc { return windowLister{j, newRowWriter(j.source, format)}.list })
}

// A windowLister is a job with one goroutine's rows.
type windowLister struct {
	windowJob
	rows *rowWriter
}

func (l windowLister) list(ctx context.Context, number int, window windowlist.Window, out *spool) (shapes uint64, cut bool, err error) {
	defer l.guard.Enter(&err)()
	if model.Unwrap(l.top).Vast() && l.limit > mostListedWhenVast {
		if count, _, err := l.count(ctx, window.Rect); err != nil {
			return 0, false, err
		} else if count > mostListedWhenVast {
			return 0, false, fmt.Errorf("%s: window %d holds over %d shapes, too many to list; use --count, --limit or a smaller window",
				l.path, number, mostListedWhenVast)
		}
	}
	l.query.Window, l.rows.buffer = window.Rect, out.block
	name := l.rows.quote(window.Name)
	if window.Named {
		l.rows.layerKey = "layer_name"
	}
	defer func() { out.block = l.rows.buffer }()
	for shape, err := range l.top.Search(ctx, l.query) {
		if err != nil || shapes == l.limit {
			return shapes, err == nil, l.blame(err)
		}
		l.rows.shape(number, &shape)
		if window.Named {
			l.rows.field("name", name)
		}
		l.rows.end()
		shapes++
		if len(l.rows.buffer) >= blockSize {
			l.rows.buffer, err = out.exchange(ctx, l.rows.buffer)
			if err != nil {
				return shapes, false, err
			}
		}
	}
	return shapes, false, nil
}
