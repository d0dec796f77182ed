package layq_test

import (
	"bytes"
	"cmp"
	"errors"
	"math"
	"testing"

	"github.com/layq/layq"
	"github.com/layq/layq/drc"
	"github.com/layq/layq/drc/deck"
	"github.com/layq/layq/gdswrite"
	"github.com/layq/layq/geom"
	"github.com/layq/layq/layout"
	"github.com/layq/layq/oasiswrite"
)

func TestCallersCanTellErrorsApart(t *testing.T) {
	ctx, chip := t.Context(), must(layq.Open(t.Context(), "testdata/layouts/demo.gds"))
	var gds, oasis bytes.Buffer
	if err := cmp.Or(gdswrite.Write(ctx, &gds, chip.Layout()), oasiswrite.Write(ctx, &oasis, chip.Layout())); err != nil {
		t.Fatal(err)
	}
	second := func(_ any, err error) error { return err }
	open := func(data []byte, options ...layq.Option) error {
		return second(layq.Open(ctx, store(t, data), options...))
	}
	half := func(data []byte) []byte { return data[:len(data)/2] }
	of := func(result drc.Result) *drc.Deck {
		return &drc.Deck{Rules: []drc.Rule{{ID: "a", Results: []drc.Result{result}}}}
	}
	run := func(d *drc.Deck, options drc.Options) error { return second(drc.Run(ctx, chip.Cell, d, options)) }
	var far, long layout.Builder
	far.Cell("bit").Box(layout.Layer{}, geom.Rect{MaxX: 9, MaxY: 9})
	far.Cell("top").Place(far.Cell("bit"), geom.Place(geom.R0, geom.Point{X: math.MaxInt32}))
	long.Cell("top").Path(layout.Layer{}, geom.Path{Spine: []geom.Point{{X: math.MaxInt32}, {X: math.MaxInt32, Y: 9}}, Width: 8})
	absent := func(*layout.Cell) (*drc.Deck, error) { return of(drc.Layer(999, 0)), nil }
	editor := layout.NewEditor(chip.Layout())
	metal := drc.Layer(68, 20)
	kinds := map[error][]error{
		layq.ErrUnknownFormat: {open([]byte("100% not a layout")), open(compress("gzip", []byte("%PDF-1.4")))},
		layq.ErrDamaged: {
			open(nil), open(gds.Bytes()[:3]), open(half(gds.Bytes())), open(half(oasis.Bytes())), open(half(index(t, gds.Bytes()))),
			open(half(compress("gzip", gds.Bytes()))), open(append(gds.Bytes()[:6:6], 0, 1, 0, 0, 0, 0)),
		},
		layout.ErrNoSuchCell: {
			open(gds.Bytes(), layq.Top("absent")), second(must(new(layout.Builder).Build()).Top("")),
			second(editor.Place("demo", "absent", geom.Transform{})),
		},
		layout.ErrOutOfRange: {
			second(editor.Place("demo", "bit", geom.Place(geom.R0, geom.Point{X: math.MaxInt32}))),
			second(far.Build()), second(long.Build()), run(of(metal.Sized(1e9)), drc.Options{}),
			run(of(metal.Sized(1e6).Sized(1e6)), drc.Options{}), run(of(metal.Scaled(1e6)), drc.Options{}),
		},
		drc.ErrNoRules: {
			run(&drc.Deck{}, drc.Options{}), run(of(metal), drc.Options{Select: func(drc.Rule) bool { return false }}),
			second(deck.Parse(ctx, "empty.star", nil, deck.Options{})),
		},
		drc.ErrNoInput: {
			run(of(drc.Layer(999, 0)), drc.Options{}),
			second(drc.RunEach(ctx, chip.Layout().Tops(), absent, drc.Options{})),
		},
	}
	for kind, all := range kinds {
		for i, err := range all {
			for other := range kinds {
				if is := errors.Is(err, other); is != errors.Is(kind, other) {
					t.Errorf("case %d of %q: errors.Is(%q, %q) is %v", i, kind, err, other, is)
				}
			}
		}
	}
}
