package drc

import (
	"github.com/layq/layq/drc/internal/front"
	"github.com/layq/layq/drc/internal/op"
	"github.com/layq/layq/drc/internal/shape"
	"github.com/layq/layq/internal/model"
)

// A Result is [Polygons], [Edges], [EdgePairs] or [Labels]. It only describes shapes:
// nothing is computed until a deck is [Run], which also reports any wrong argument.
// Distances are in micrometres and areas in square micrometres. The end of a range may be math.Inf.
type Result interface{ handle() op.Handle }

// Polygons describe a set of polygons. Unless they are [Polygons.Raw], shapes that
// overlap, abut or meet at a corner are one.
type Polygons op.Handle

// Edges describe a set of directed edges, each with an inside and an outside.
// Unless they are [Edges.Raw], those on one line that overlap or continue each other are one.
type Edges op.Handle

// EdgePairs describe what a check finds. Two edges violate a distance d when
// they face each other at less than 90 degrees and come strictly closer than d.
// The pair is the part of each that lies in the other's zone. In a check of two
// layers, the first edge is the receiver's.
type EdgePairs op.Handle

// Labels describe a set of texts, each at a point.
type Labels op.Handle

func (a Polygons) handle() op.Handle  { return op.Handle(a) }
func (a Edges) handle() op.Handle     { return op.Handle(a) }
func (a EdgePairs) handle() op.Handle { return op.Handle(a) }
func (a Labels) handle() op.Handle    { return op.Handle(a) }

// Layer returns the polygons of a layer. Cells whose names match any of
// withoutCells, in which * and ? are wild, are left out with all that they place.
func Layer(number, datatype uint32, withoutCells ...string) Polygons {
	return Polygons(input(shape.Polygons, number, datatype, withoutCells))
}

// LabelLayer is like [Layer], for the layer's labels.
func LabelLayer(number, datatype uint32, withoutCells ...string) Labels {
	return Labels(input(shape.Labels, number, datatype, withoutCells))
}

func input(kind shape.Kind, number, datatype uint32, withoutCells []string) op.Handle {
	from := op.Source{Cells: front.CellRules(withoutCells, false)}
	return op.HandleOf(op.Input(from, kind, model.Layer{Number: number, Datatype: datatype}), nil)
}

// Raw returns a such that operations see each shape by itself, unmerged.
func (a Polygons) Raw() Polygons { return Polygons(asRaw(a, true)) }

// Clean undoes [Polygons.Raw].
func (a Polygons) Clean() Polygons { return Polygons(asRaw(a, false)) }

// Raw returns a such that operations see each edge by itself, unmerged.
func (a Edges) Raw() Edges { return Edges(asRaw(a, true)) }

// Clean undoes [Edges.Raw].
func (a Edges) Clean() Edges { return Edges(asRaw(a, false)) }

func asRaw(a Result, raw bool) op.Handle {
	e, err := a.handle().Expr()
	if err == nil {
		e = e.AsRaw(raw)
	}
	return op.HandleOf(e, err)
}

// OfLength returns the edges whose length, rounded to a database unit, is the one given.
func (a Edges) OfLength(length float64) Edges {
	return Edges(apply(a, "with_length", op.Args{"length": op.Exactly(length)}))
}

// NotOfLength returns the edges that [Edges.OfLength] does not.
func (a Edges) NotOfLength(length float64) Edges {
	return Edges(apply(a, "without_length", op.Args{"length": op.Exactly(length)}))
}

// A Netter says which layers conduct to which. It never changes, and the zero Netter connects nothing.
type Netter struct {
	netter op.Netter
	err    error
}

// Connect returns n with two layers connected wherever they touch. Each must be polygons or labels.
func (n Netter) Connect(a, b Result) Netter {
	first, second := exprOf(a, &n.err), exprOf(b, &n.err)
	if n.err == nil {
		n.netter, n.err = n.netter.Connect(first, second)
	}
	return n
}

// ConnectGlobal returns n with all of a layer connected to the net of that name, wherever that is.
func (n Netter) ConnectGlobal(layer Result, name string) Netter {
	if e := exprOf(layer, &n.err); n.err == nil {
		n.netter, n.err = n.netter.ConnectGlobal(e, name)
	}
	return n
}
