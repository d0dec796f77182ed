package op

import (
	"regexp"
	"slices"
	"strconv"

	"github.com/layq/layq/drc/internal/engine"
	"github.com/layq/layq/drc/internal/shape"
	"github.com/layq/layq/internal/text"
)

var textParams = []Param{{Name: "pattern", Type: Text, Optional: true}, Option("text", Text), markForm}

var labelOps = slices.Concat(
	withoutSelecting(withInverse(Op{
		Name: "texts", On: shape.Labels, Params: textParams, Build: buildTexts,
		GivesFor: func(e *Expr) shape.Kind {
			if e.Args["form"] == nil {
				return shape.Labels
			}
			return markKind(e)
		},
		Doc: "the labels that match a pattern, or have just that text; with a form, a mark for each",
	}, "texts_not", "the labels that texts leaves")),
	[]*Op{
		{
			Name: "texts", On: shape.Polygons, Params: textParams, GivesFor: markKind, RawFor: func(*Expr) bool { return true }, Build: buildTexts,
			Doc: "on a layer of the layout, a mark for each of its labels that matches a pattern, or has just that text",
		},
		{
			Name: "polygons", On: shape.Labels, Gives: shape.Polygons, Params: []Param{{Name: "enlarge", Type: Distances, Optional: true}},
			Doc:   "a square around each label, which reaches one database unit each way unless a distance is given",
			Build: buildExtents,
		},
		{
			Name: "edges", On: shape.Labels, Gives: shape.Edges, Doc: "an edge of no length at each label",
			Build: func(c *Call) *engine.Node { return marks(c, c.Subject()) },
		},
	},
)

func buildTexts(c *Call) *engine.Node {
	labels := c.Receiver
	if from, layers := labels.Reads(); labels.Op == inputOp {
		labels = Input(from, shape.Labels, layers...)
	} else if labels.Kind != shape.Labels {
		return c.Unsupported("on polygons that are not a layer of the layout")
	}
	if c.Has("pattern") && c.Has("text") {
		return c.Failf("give a pattern or a text, not both")
	}
	matches := func(string) bool { return true }
	if text := c.Text("text"); c.Has("text") {
		matches = func(label string) bool { return label == text }
	} else if c.Has("pattern") {
		pattern, err := CompileGlob(c.Text("pattern"))
		if err != nil {
			return c.Failf("%w", err)
		}
		matches = pattern.MatchString
	}
	inverse := c.Inverse
	picked := c.Each(engine.Each{Key: engine.KeyOf("picked", c.Key()), Kind: shape.Labels, Subject: c.Bag(labels),
		Filter: true, Do: func(v *engine.Visit, s *shape.Shape) {
			if matches(s.Text) != inverse {
				v.Emit(*s)
			}
		}})
	if c.Kind == shape.Labels {
		return picked
	}
	return marks(c, picked)
}

// marks returns a dot or a small square for each label.
func marks(c *Call, labels *engine.Node) *engine.Node {
	kind := c.Kind
	return convert(c, engine.Each{Subject: labels, Reach: 1, Rectilinear: true}, func(v *engine.Visit, s *shape.Shape) {
		v.Inherit(v.Arena.Mark(kind, s.Points[0]))
	})
}

// CompileGlob returns the regular expression for one of KLayout's patterns.
func CompileGlob(pattern string) (*regexp.Regexp, error) {
	compiled, err := text.CompileGlob(pattern)
	if err != nil {
		return nil, &UnsupportedError{"the pattern " + strconv.Quote(pattern)}
	}
	return compiled, nil
}
