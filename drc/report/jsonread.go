package report

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/layq/layq/drc"
	"github.com/layq/layq/geom"
)

type jsonReport struct {
	Format, Top, Deck, Job string
	Version, Skipped       int
	Unit                   float64
	Extent, Window         []float64
	Shard                  drc.Shard
	Warnings               []string
	Unchecked              []drc.Unchecked
	Rules                  []jsonRule
}

type jsonRule struct {
	ID, Description, Group string
	NoInput                bool `json:"no_input"`
	Count, Waived          int64
	Markers                []jsonMarker
}

type jsonMarker struct {
	Kind, Cell         string
	Points             [][]float64
	Holes              [][][]float64
	Quantity           drc.Quantity
	Measured, Required float64
	InCell             []float64 `json:"in_cell"`
}

func readJSON(r io.Reader, g *grid) (*drc.Outcome, error) {
	report, err := decodeJSON(r)
	if err != nil {
		return nil, err
	}
	g.adopt(report.Unit)
	o := &drc.Outcome{
		Top: report.Top, Unit: g.unit, Extent: g.rect(report.Extent), Deck: report.Deck,
		Unchecked: append([]drc.Unchecked(nil), report.Unchecked...), Warnings: append([]string(nil), report.Warnings...),
		Skipped: report.Skipped, Shard: report.Shard, Job: report.Job,
	}
	if report.Window != nil {
		o.Window = new(g.rect(report.Window))
	}
	for i, source := range report.Rules {
		rule, err := source.convert(g)
		if err != nil {
			return nil, fmt.Errorf("rule %q: %w", source.ID, err)
		}
		o.Rules, report.Rules[i].Markers = append(o.Rules, rule), nil
	}
	return o, g.err
}

func decodeJSON(r io.Reader) (*jsonReport, error) {
	text, err := io.ReadAll(r)
	if err != nil {
		return nil, err
	}
	lineAt := func(offset int64) int {
		return 1 + bytes.Count(text[:min(max(offset-1, 0), int64(len(text)))], []byte("\n"))
	}
	var report jsonReport
	err = json.Unmarshal(text, &report)
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		if json.Valid(text[:max(syntax.Offset-1, 0)]) {
			return nil, fmt.Errorf("line %d: %w", lineAt(syntax.Offset), errSeveral)
		}
		return nil, fmt.Errorf("line %d: %w; mend it, or write the report again", lineAt(syntax.Offset), err)
	}
	mismatch, mismatched := errors.AsType[*json.UnmarshalTypeError](err)
	switch {
	case report.Format != jsonFormat:
		return nil, errNoReport
	case report.Version > jsonVersion:
		return nil, fmt.Errorf("the report has format version %d, and this layq reads up to %d; use a newer release", report.Version, jsonVersion)
	case mismatched:
		return nil, fmt.Errorf("line %d: %s cannot be a JSON %s", lineAt(mismatch.Offset), strings.ToLower(mismatch.Field), mismatch.Value)
	case report.Version < 1 || report.Unit <= 0 || report.Rules == nil:
		return nil, errors.New("the report lacks its version, unit or rules; write it again")
	}
	return &report, err
}

func (r *jsonRule) convert(g *grid) (drc.RuleOutcome, error) {
	rule := drc.RuleOutcome{ID: r.ID, Description: r.Description, Group: r.Group, NoInput: r.NoInput, Count: r.Count, Waived: r.Waived}
	// The bound keeps sums of counts from wrapping round to nothing.
	const most = 1 << 48
	if r.Count < int64(len(r.Markers)) || r.Waived < 0 || max(r.Count, r.Waived) > most {
		return rule, fmt.Errorf("%d markers do not fit a count of %d, with %d waived; correct the counts", len(r.Markers), r.Count, r.Waived)
	}
	rule.Markers = slices.Grow(rule.Markers, len(r.Markers))
	for i, source := range r.Markers {
		kind := slices.Index(kinds, source.Kind)
		if kind < 0 {
			return rule, fmt.Errorf("marker %d: there is no kind %.40q", i+1, source.Kind)
		}
		m := drc.Marker{
			Kind: drc.MarkerKind(kind), Points: g.points(source.Points),
			Quantity: source.Quantity, Measured: source.Measured, Required: source.Required,
			Cell: source.Cell, InCell: g.rect(source.InCell),
		}
		for _, hole := range source.Holes {
			m.Holes = append(m.Holes, g.points(hole))
		}
		if err := cmp.Or(g.err, checkForm(&m)); err != nil {
			return rule, fmt.Errorf("marker %d: %w", i+1, err)
		}
		rule.Markers = append(rule.Markers, m)
	}
	return rule, nil
}

func (g *grid) points(pairs [][]float64) []geom.Point {
	points := make([]geom.Point, len(pairs))
	for i, pair := range pairs {
		if len(pair) != 2 {
			g.err = fmt.Errorf("a point has 2 numbers, not %d", len(pair))
			break
		}
		points[i] = g.point(pair[0], pair[1])
	}
	return points
}

func (g *grid) rect(v []float64) geom.Rect {
	if len(v) == 4 {
		return geom.RectOf(g.point(v[0], v[1]), g.point(v[2], v[3]))
	}
	if len(v) != 0 {
		g.err = fmt.Errorf("a box has 4 numbers, not %d", len(v))
	}
	return geom.Nowhere()
}
