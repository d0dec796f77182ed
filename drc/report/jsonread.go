package report

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"

	"github.com/layq/layq/drc"
	"github.com/layq/layq/drc/internal/lyrdb"
	"github.com/layq/layq/geom"
	"github.com/layq/layq/layout"
)

type jsonReport struct {
	Format, Top, Deck, Job string
	Version, Revision      int
	Skipped                int
	Violations             int64
	Unit                   float64
	Extent, Window         []float64
	Shard                  drc.Shard
	Tops, Warnings, Unset  []string
	Unchecked              []drc.Unchecked
	Rules                  []jsonRule
}

type jsonRule struct {
	ID, Description, Group string
	Source                 string
	NoInput                bool `json:"no_input"`
	Count, Waived          int64
	Layers                 [][2]uint32
	Markers                []jsonMarker
	WaivedMarkers          []jsonMarker `json:"waived_markers"`
}

type jsonMarker struct {
	Kind, Top, Cell, Text, Orientation string
	Instance                           string
	Nets                               []string
	Points                             [][]float64
	Holes                              [][][]float64
	Quantity                           drc.Quantity
	Measured, Required                 float64
	Values                             map[string]any
	InCell                             []float64 `json:"in_cell"`
}

func (d *document) readJSON(r io.Reader) error {
	report, err := decodeJSON(r)
	if err != nil {
		return err
	}
	g := &d.grid
	g.adopt(report.Unit)
	d.unoriented = report.Revision == 0
	d.Outcome = drc.Outcome{
		Top: report.Top, Tops: report.Tops, Unit: g.unit, Extent: g.rect(report.Extent), Deck: report.Deck,
		Unchecked: append([]drc.Unchecked(nil), report.Unchecked...), Warnings: append([]string(nil), report.Warnings...),
		Skipped: report.Skipped, Shard: report.Shard, Job: report.Job, Unset: report.Unset,
	}
	if report.Window != nil {
		d.Window = new(g.rect(report.Window))
	}
	for i, source := range report.Rules {
		rule, err := source.convert(g)
		if err != nil {
			return fmt.Errorf("rule %q: %w", source.ID, err)
		}
		d.Rules, report.Rules[i].Markers = append(d.Rules, rule), nil
	}
	return g.err
}

// lostOnlyItsLastLine reports whether a report that ends early can be one of the first
// release, whose last line held a marker or a rule as well as the closing brackets.
func (r *jsonReport) lostOnlyItsLastLine() bool {
	counted := int64(0)
	for _, rule := range r.Rules {
		counted += rule.Count
	}
	return r.Revision == 0 && r.Shard == drc.Shard{} && len(r.Rules) > 0 && counted == r.Violations
}

func decodeJSON(r io.Reader) (*jsonReport, error) {
	source, err := io.ReadAll(r)
	if err != nil {
		return nil, err
	}
	lineAt := func(offset int64) int {
		return 1 + bytes.Count(source[:min(max(offset-1, 0), int64(len(source)))], []byte("\n"))
	}
	var report jsonReport
	var endsEarly bool
	err = json.Unmarshal(source, &report)
	if _, ok := errors.AsType[*json.SyntaxError](err); ok {
		source, endsEarly = mendJSON(source)
		err = json.Unmarshal(source, &report)
	}
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		switch {
		case !bytes.HasPrefix(bytes.TrimSpace(source), []byte("{")):
			return nil, errNoReport
		case json.Valid(source[:max(syntax.Offset-1, 0)]):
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
	case endsEarly && !report.lostOnlyItsLastLine():
		return nil, fmt.Errorf("line %d: the report ends early; copy or write it again", lineAt(int64(len(source))))
	case mismatched:
		return nil, fmt.Errorf("line %d: %s cannot be a JSON %s", lineAt(mismatch.Offset), strings.ToLower(mismatch.Field), mismatch.Value)
	case report.Version < 1 || report.Unit <= 0 || report.Rules == nil:
		return nil, errors.New("the report lacks its version, unit or rules; write it again")
	}
	return &report, err
}

func (r *jsonRule) convert(g *grid) (drc.RuleOutcome, error) {
	rule := drc.RuleOutcome{
		ID: r.ID, Description: r.Description, Group: r.Group, Source: r.Source, NoInput: r.NoInput, Count: r.Count, Waived: r.Waived,
	}
	// The bound keeps sums of counts from wrapping round to nothing.
	const most = 1 << 48
	if min(r.Count, r.Waived) < 0 || max(r.Count, r.Waived) > most {
		return rule, fmt.Errorf("there cannot be %d markers, with %d waived; correct the counts", r.Count, r.Waived)
	}
	for _, layer := range r.Layers {
		rule.Layers = append(rule.Layers, layout.Layer{Number: layer[0], Datatype: layer[1]})
	}
	rule.Count = max(r.Count, int64(len(r.Markers))) // lines may have been pasted in by hand
	if r.WaivedMarkers != nil {
		waived, err := (&jsonRule{Markers: r.WaivedMarkers}).convert(g)
		if err != nil {
			return rule, fmt.Errorf("waived %w", err)
		}
		rule.WaivedMarkers = waived.Markers
	}
	rule.Markers = slices.Grow(rule.Markers, len(r.Markers))
	for i, source := range r.Markers {
		kind := slices.Index(kinds, source.Kind)
		if kind < 0 {
			return rule, fmt.Errorf("marker %d: there is no kind %.40q", i+1, source.Kind)
		}
		orientation := slices.Index(orientations, cmp.Or(source.Orientation, "r0"))
		if orientation < 0 {
			return rule, fmt.Errorf("marker %d: there is no orientation %.40q", i+1, source.Orientation)
		}
		m := drc.Marker{
			Kind: drc.MarkerKind(kind), Points: g.points(source.Points),
			Quantity: source.Quantity, Measured: source.Measured, Required: source.Required, Nets: source.Nets, Instance: source.Instance,
			Top: source.Top, Cell: source.Cell, InCell: g.rect(source.InCell), Orientation: geom.Orientation(orientation), Text: source.Text,
		}
		for _, hole := range source.Holes {
			m.Holes = append(m.Holes, g.points(hole))
		}
		for _, name := range slices.Sorted(maps.Keys(source.Values)) {
			m.Values = append(m.Values, drc.Value{Name: name, Value: lyrdb.ValueOf(source.Values[name])})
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
