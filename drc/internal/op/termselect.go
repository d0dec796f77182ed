package op

import (
	"slices"

	"github.com/layq/layq/drc/internal/engine"
	"github.com/layq/layq/drc/internal/region"
	"github.com/layq/layq/drc/internal/shape"
)

// termAsSelection picks polygons by selections, as far as those can answer an expression.
// They round crossings otherwise than a test of one polygon does, so there must be none to round.
func termAsSelection(c *Call, plain *engine.Node) *engine.Node {
	k, t := newCompiler(c)
	if !isLogic(t) || !hasRelation(t) || !isPlain(k.members) || k.props != (propsRule{}) || plain.Slanted {
		return nil
	}
	return k.partition(t, k.members).holds
}

// A partition is merged polygons, split by whether a term gives anything for them.
type partition struct{ holds, fails *engine.Node }

// partition splits some of the subjects by a term. What selections can answer they do, since they
// need no polygon whole. The rest of the term is evaluated, but only on the polygons that are still in doubt.
func (k *compiler) partition(t *Term, subjects *engine.Node) partition {
	if subjects.Empty() {
		return partition{subjects, subjects}
	}
	if r, layer, inverse := asRelation(t); r != nil {
		against := k.Geometry(layer)
		return partition{r.selection(k.Graph, subjects, against, inverse), r.selection(k.Graph, subjects, against, !inverse)}
	}
	if isLogic(t) && hasRelation(t) {
		decided := k.Nothing(subjects.Form)
		for _, operand := range t.Terms {
			p := k.partition(operand, subjects)
			if t.Name == "if_all" {
				p = partition{p.fails, p.holds}
			}
			decided, subjects = k.Cohered(combined(k.Graph, region.Positive, decided, p.holds), k.members.Apart), p.fails
		}
		if t.Name == "if_any" {
			return partition{decided, subjects}
		}
		return partition{subjects, decided}
	}
	doubtful := subjects
	if layer := k.touched(t); layer != nil {
		doubtful = interacting.selection(k.Graph, subjects, k.Geometry(layer), false)
	}
	holds := k.evaluate(&Term{Name: "if_any", Terms: []*Term{t}}, doubtful)
	return partition{holds, outside.selection(k.Graph, subjects, holds, false)}
}

func isLogic(t *Term) bool {
	return slices.Contains([]string{"!", "if_all", "if_any", "if_none"}, t.Name)
}

// hasRelation reports whether selections can answer some of a term.
func hasRelation(t *Term) bool {
	r, _, _ := asRelation(t)
	return r != nil || isLogic(t) && slices.ContainsFunc(t.Terms, hasRelation)
}

// polygonsOf returns the layer of polygons that a term is, or nil.
func polygonsOf(t *Term) *Expr {
	if layer, _ := t.Args["layer"].(*Expr); t.Name == "secondary" && layer.Kind == shape.Polygons {
		return layer
	}
	return nil
}

// asRelation returns the relation to a layer that the primary has, or if inverse lacks, just when a term gives anything.
func asRelation(t *Term) (r *relation, layer *Expr, inverse bool) {
	if len(t.Terms) != 2 || t.hasCondition() || t.isInverted() {
		return nil, nil, false
	}
	a, b := t.Terms[0], t.Terms[1]
	if t.Name == "if_any" || t.Name == "if_none" {
		r, layer, _ = asRelation(a)
		if r == overlapping && isBorderWith(b, layer) {
			return adjoining, layer, t.Name == "if_none"
		}
		return nil, nil, false
	}
	if b.Name == "primary" && slices.Contains([]string{"interacting", "overlapping", "&"}, t.Name) {
		a, b = b, a
	}
	layer = polygonsOf(b)
	if a.Name != "primary" || layer == nil {
		return nil, nil, false
	}
	r = map[string]*relation{
		"interacting": interacting, "overlapping": overlapping, "&": overlapping, "inside": inside, "-": inside, "outside": outside,
	}[t.Name]
	return r, layer, t.Name == "-"
}

// isBorderWith reports whether a term is the edges of a layer's polygons, perhaps only of those outside the primary, that lie on
// the primary.
func isBorderWith(t *Term, layer *Expr) bool {
	if t.Name != "&" || t.Terms[1].Name != "primary" || t.Terms[0].Name != "edges" || len(t.Terms[0].Args) > 0 {
		return false
	}
	t = t.Terms[0].Terms[0]
	if t.Name == "outside" && t.Terms[1].Name == "primary" && !t.isInverted() {
		t = t.Terms[0]
	}
	return polygonsOf(t) != nil && polygonsOf(t).sameAs(layer)
}

// touched returns a layer that the primary must touch for a term to give anything, or nil.
func (k *compiler) touched(t *Term) *Expr {
	source := func(t *Term) *Term {
		for slices.Contains([]string{"edges", "interacting", "overlapping", "inside", "outside"}, t.Name) {
			t = t.Terms[0]
		}
		return t
	}
	switch {
	case t.Name == "count":
		return k.touched(t.Terms[0])
	case t.Name == "&" && source(t.Terms[0]).Name == "primary":
		return polygonsOf(source(t.Terms[1]))
	case t.Name == "&" && source(t.Terms[1]).Name == "primary":
		return polygonsOf(source(t.Terms[0]))
	}
	return nil
}
