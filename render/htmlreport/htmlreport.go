// Package htmlreport writes a check's outcome as one page that needs no other
// file and no script: the verdict, a map of the markers, and close-ups of the
// first few of each rule.
package htmlreport

import (
	"cmp"
	"context"
	_ "embed"
	"html/template"
	"io"

	"github.com/layq/layq/drc"
	"github.com/layq/layq/geom"
	"github.com/layq/layq/internal/text"
	"github.com/layq/layq/layout"
	"github.com/layq/layq/render"
	"github.com/layq/layq/render/internal/violation"
)

//go:embed report.html
var source string

// These keep the page to a few megabytes, however many markers there are.
const (
	closeUpsInAll     = 120 // or one for each rule, if that is more
	rulesWithCloseUps = 400
	closeUpsOfRule    = 4
	cellsOfRule       = 8
)

// Options are what the page shows beside the outcome.
type Options struct {
	Verdict []string // a sentence each, the main one first

	// Top is drawn under the markers, unless it is nil. Its unit may differ from the outcome's.
	// For an outcome of several top cells, it may be any cell of their layout.
	Top    *layout.Cell
	Styles []render.Style
	// Layers returns those that stand out in a rule's close-ups. It is needed with Top.
	Layers func(ruleID string) []layout.Layer
}

type page struct {
	*drc.Outcome
	Verdict  []string
	Map      *figure
	Locator  *figure // the whole cell, if the map shows only a window of it
	Violated []rule
	Others   []drc.RuleOutcome
}

type rule struct {
	*drc.RuleOutcome
	Number    int // from 1
	Color     string
	Cells     []cell
	MoreCells int
	Legend    []swatch
	CloseUps  []closeUp
}

type closeUp struct {
	*figure
	place
	Measured, Required string
	Facts              []violation.Fact
}

// A cell is a rule's markers in one cell, and the place and measure of the worst.
type cell struct {
	drc.CellMarkers
	At       place
	Measured string
}

// A place is where a marker is in its top cell, and in the cell that it belongs to, if that is another.
type place struct{ Top, InTop, Cell, InCell string }

// ruleColors tell rules apart on the map.
var ruleColors = []string{"#ff4d67", "#ffd23f", "#4ade80", "#38d6ff", "#ff8ae2", "#ff9440", "#b9a2ff", "#f1f5f9"}

// Write writes the page.
func Write(ctx context.Context, w io.Writer, o *drc.Outcome, options Options) error {
	p, a := page{Outcome: o, Verdict: options.Verdict}, newArtist(ctx, o, options)
	for i, r := range o.Rules {
		if r.Count == 0 {
			p.Others = append(p.Others, r)
			continue
		}
		n := len(p.Violated)
		p.Violated = append(p.Violated, rule{RuleOutcome: &o.Rules[i], Number: n + 1, Color: ruleColors[n%len(ruleColors)]})
	}
	p.Map, p.Locator = a.overview(p.Violated)
	for i := range p.Violated {
		share := closeUpsInAll / len(p.Violated)
		if i < closeUpsInAll%len(p.Violated) || share == 0 && i < rulesWithCloseUps {
			share++
		}
		p.Violated[i].illustrate(a, min(share, closeUpsOfRule))
	}
	if err := cmp.Or(a.err, ctx.Err()); err != nil {
		return err
	}
	functions := template.FuncMap{"text": text.Terminal, "number": text.Number[int64], "size": text.Number[int], "count": text.Count[int]}
	t, err := template.New("").Funcs(functions).Parse(source)
	if err != nil {
		return err
	}
	return t.Execute(w, p)
}

// illustrate adds close-ups of up to n markers, and lists the first cells.
func (r *rule) illustrate(a *figureMaker, n int) {
	styles, groups := a.stylesOf(r.ID), violation.ByCell(r.RuleOutcome, a.outcome.Top)
	for _, m := range examples(groups, n) {
		c := closeUp{figure: a.closeUp(m, styles), place: placeOf(m, a.outcome), Facts: violation.Facts(m)}
		c.Measured, c.Required = violation.Values(m, a.outcome.Unit)
		r.CloseUps = append(r.CloseUps, c)
	}
	r.Legend = a.legend(r.ID)
	r.MoreCells = max(len(groups)-cellsOfRule, 0)
	for _, group := range groups[:len(groups)-r.MoreCells] {
		measured, _ := violation.Values(group.Worst, a.outcome.Unit)
		r.Cells = append(r.Cells, cell{group, placeOf(group.Worst, a.outcome), measured})
	}
}

// examples returns up to n distinct faults, taking from each cell in turn.
func examples(groups []drc.CellMarkers, n int) (markers []*drc.Marker) {
	for round := range n {
		for _, g := range groups[:min(len(groups), n)] {
			if round < g.Distinct {
				markers = append(markers, g.Markers[round])
			}
		}
	}
	return markers[:min(len(markers), n)]
}

// placeOf gives the middle of a marker, in micrometres.
func placeOf(m *drc.Marker, o *drc.Outcome) place {
	micrometres := func(r geom.Rect) string {
		x, y := middle(r)
		return text.Digits(x*o.Unit, 12) + ", " + text.Digits(y*o.Unit, 12)
	}
	p := place{Top: cmp.Or(m.Top, o.Top), InTop: micrometres(violation.Anchor(m))}
	if m.Cell != "" && m.Cell != p.Top && !m.InCell.Empty() {
		p.Cell, p.InCell = m.Cell, micrometres(violation.AnchorInCell(m))
	}
	return p
}

func middle(r geom.Rect) (x, y float64) {
	return (float64(r.MinX) + float64(r.MaxX)) / 2, (float64(r.MinY) + float64(r.MaxY)) / 2
}
