package op

import (
	"fmt"
	"maps"
	"reflect"
	"slices"

	"github.com/layq/layq/drc/internal/engine"
	"github.com/layq/layq/drc/internal/nets"
	"github.com/layq/layq/drc/internal/shape"
)

// A Netter says which layers conduct to which. It is the Value of a parameter
// named "netter". It never changes, and the zero Netter connects nothing.
type Netter struct {
	links   [][2]*Expr
	globals []global
	// Hierarchical is for a script in deep mode, where the pin of a lower cell makes no two nets one.
	Hierarchical bool
}

type global struct {
	layer *Expr
	name  string
}

// Connect returns n with two layers connected wherever they touch. Each must be polygons or labels.
func (n Netter) Connect(a, b *Expr) (Netter, error) {
	n.links = append(slices.Clip(n.links), [2]*Expr{a, b})
	return n, conductors(a, b)
}

// ConnectGlobal returns n with all of a layer connected to the net of that name, wherever that is.
func (n Netter) ConnectGlobal(layer *Expr, name string) (Netter, error) {
	n.globals = append(slices.Clip(n.globals), global{layer, name})
	return n, conductors(layer)
}

func conductors(layers ...*Expr) error {
	for _, e := range layers {
		if e == nil {
			return errZeroOperand
		}
		if e.Kind&(shape.Polygons|shape.Labels) == 0 {
			return fmt.Errorf("only polygons and labels can be connected, not %s", e.Kind)
		}
	}
	return nil
}

// Linked returns the layers that n connects to each other, in pairs.
func (n Netter) Linked() (layers []*Expr) {
	for _, link := range n.links {
		layers = append(layers, link[:]...)
	}
	return layers
}

// Layers returns the layers that n connects.
func (n Netter) Layers() []*Expr {
	layers := n.Linked()
	for _, g := range n.globals {
		layers = append(layers, g.layer)
	}
	return layers
}

// A stack is a netter's layers, as nodes.
type stack struct {
	nets.Stack
	call    *Call
	exprs   []*Expr  // by layer
	globals []string // the names of the Globals
}

var netterParam = Param{Name: "netter", Type: Value, Named: true, Passive: true}

func (c *Call) stack() *stack {
	netter, s := arg[Netter](c.Expr, "netter"), &stack{call: c}
	for _, link := range netter.links {
		s.Links = append(s.Links, [2]int{s.add(link[0]), s.add(link[1])})
	}
	for _, g := range netter.globals {
		if !slices.Contains(s.globals, g.name) {
			s.globals, s.Globals = append(s.globals, g.name), append(s.Globals, nil)
		}
		layers := &s.Globals[slices.Index(s.globals, g.name)]
		*layers = append(*layers, s.add(g.layer))
	}
	return s
}

// find returns the number of a layer, or -1. Two that are made in the same way are one, unless the dialect keeps them apart.
func (s *stack) find(e *Expr) int {
	if s.call.session.DistinctConductors {
		return slices.IndexFunc(s.exprs, e.sameAs)
	}
	known := map[[2]*Expr]bool{}
	return slices.IndexFunc(s.exprs, func(other *Expr) bool { return madeAlike(covered(e), covered(other), known) })
}

// covered returns the simplest expression that covers what e does.
func covered(e *Expr) *Expr {
	for e.Op.Name == "merged" && e.Number("overlap_count") <= 1 {
		e = e.Receiver
	}
	return e
}

// madeAlike reports whether two expressions are the same operations on the same layers. It must not ask
// the graph, where two nodes can be one through a shortcut or for want of a layer.
func madeAlike(a, b *Expr, known map[[2]*Expr]bool) bool {
	if a.sameAs(b) {
		return true
	}
	alike, seen := known[[2]*Expr{a, b}]
	if seen {
		return alike
	}
	sameInput := func(a, b *Expr) bool {
		return a == b || a != nil && b != nil && a.Raw == b.Raw && a.coherence == b.coherence && madeAlike(a, b, known)
	}
	alike = a.Op == b.Op && a.Kind == b.Kind && sameInput(a.Receiver, b.Receiver) && maps.EqualFunc(a.Args, b.Args, func(x, y any) bool {
		first, isLayer := x.(*Expr)
		if second, _ := y.(*Expr); isLayer {
			return sameInput(first, second)
		}
		return reflect.DeepEqual(x, y)
	})
	known[[2]*Expr{a, b}] = alike
	return alike
}

// add returns the number of a layer. A new one is connected to nothing.
func (s *stack) add(e *Expr) int {
	if i := s.find(e); i >= 0 {
		return i
	}
	return s.append(e, s.call.conductor(e))
}

func (s *stack) append(e *Expr, n *engine.Node) int {
	s.exprs, s.Layers = append(s.exprs, e), append(s.Layers, n)
	return len(s.exprs) - 1
}

// conductor returns a layer as merged polygons. A label is the least square around its point.
func (c *Call) conductor(e *Expr) *engine.Node {
	if e.Kind != shape.Labels {
		return c.Cohered(c.Geometry(e), false)
	}
	return c.Merged(c.Each(engine.Each{
		Key: engine.KeyOf("label squares"), Kind: shape.Polygons, Subject: c.Bag(e), Reach: 1, Rectilinear: true,
		Do: func(v *engine.Visit, label *shape.Shape) { v.Emit(v.Arena.Box(label.Bounds.Grow(1))) },
	}))
}
