package op

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"math"
	"regexp"
	"slices"
	"sync"

	"github.com/layq/layq/drc/internal/engine"
	"github.com/layq/layq/drc/internal/formula"
	"github.com/layq/layq/drc/internal/nets"
	"github.com/layq/layq/drc/internal/relate"
	"github.com/layq/layq/drc/internal/shape"
	"github.com/layq/layq/drc/internal/store"
)

// NamedLayers are layers that a formula knows by name.
type NamedLayers map[string]*Expr

// Layers returns the layers, in the order of their names.
func (n NamedLayers) Layers() (layers []*Expr) {
	for _, name := range slices.Sorted(maps.Keys(n)) {
		layers = append(layers, n[name])
	}
	return layers
}

// choosesOutput matches each formula that may give other polygons than all those of the primary layer.
var choosesOutput = regexp.MustCompile("skip|copy")

// A formula knows the primary layer as 0, and the secondary ones by their names, which stand for 1 and up.
func buildEvaluateNets(c *Call) *engine.Node {
	s, secondary, variables := c.stack(), arg[NamedLayers](c.Expr, "secondary"), map[string]any{}
	connected := len(s.Layers)
	measured := []int{s.add(c.Arg("primary"))}
	for i, name := range slices.Sorted(maps.Keys(secondary)) {
		variables[name], measured = int64(i+1), append(measured, s.add(secondary[name]))
	}
	maps.Copy(variables, arg[map[string]any](c.Expr, "variables"))
	program := c.formula(variables, "put", "skip", "copy", "area", "perimeter")
	copies, unit := program != nil && program.Uses("copy"), c.Unit
	evaluators := sync.Pool{New: func() any {
		e := &netEvaluator{layers: measured, unit: unit}
		e.evaluator = newEvaluator(program, e.host)
		return e
	}}
	polygonsOf := func(layer int) *engine.Node {
		query := nets.Query{Key: engine.KeyOf("evaluated", c.Key(), variables), Of: layer, Measured: measured, Tagged: true}
		query.Pick = func(net *nets.Net) (shape.Props, bool) {
			e := evaluators.Get().(*netEvaluator)
			defer evaluators.Put(e)
			picked := e.picks(net, layer)
			if picked && copies {
				return e.props.With(netKey, net.ID()).With(limitKey, e.limit).With(mergedKey, e.merged), true
			}
			return e.props, picked
		}
		return nets.Select(c.Graph, s.Stack, query)
	}
	all := polygonsOf(measured[0])
	if !copies {
		return all
	}
	for i, layer := range measured {
		if layer < connected && i > 0 && !slices.Contains(measured[:i], layer) {
			all = joined(c.Graph, all, polygonsOf(layer))
		}
	}
	return copiedNets(c.Graph, all)
}

// These properties tell [copiedNets] the net of a polygon, and how it is to be copied.
const (
	netKey    = "\x00net"
	limitKey  = "\x00limit"
	mergedKey = "\x00merged"
)

// copiedNets merges the polygons of each net, or gives the box around them if they are too many.
func copiedNets(g *engine.Graph, polygons *engine.Node) *engine.Node {
	form := engine.Form{Kind: shape.Polygons, Tagged: true}
	k := engine.Kernel{Key: engine.KeyOf("copied nets"), Form: form, Extent: polygons.Extent.Grow(1)}
	return g.Gathered(k, polygons, func(t engine.Tile, all []shape.Shape, out *store.Layer) {
		for props, net := range byProps(all) {
			t.Forget()
			if int64(len(net)) > props.Get(limitKey).(int64) {
				net = []shape.Shape{shape.Box(relate.Bounds(net))}
			} else if props.Get(mergedKey) == true {
				net = mergeShapes(t.Work, t.Arena, shape.Polygons, net, false)
			}
			var put shape.Props
			for key, value := range props.All {
				if !isReserved(key) {
					put = put.With(key, value)
				}
			}
			for i := range net {
				net[i].Props = put
			}
			out.Add(net...)
		}
	})
}

func isReserved(key any) bool { return key == netKey || key == limitKey || key == mergedKey }

// A netEvaluator gives a formula the areas and perimeters of one net after another.
type netEvaluator struct {
	*evaluator
	layers []int // of the stack, by the formula's numbers
	sums   []nets.Sum
	unit   float64

	// These are what the last copy or skip has asked for.
	copied []int // layers of the stack
	limit  int64
	merged bool
}

// picks runs the formula, and reports whether it wants the net's polygons on a layer of the stack.
// Ratios to the primary layer are seldom guarded, so a net that lacks that layer is left out if the formula fails on it.
func (e *netEvaluator) picks(net *nets.Net, layer int) bool {
	e.sums = net.Sums
	e.choose(e.layers[:1])
	switch err := e.run(""); {
	case err == nil:
		return slices.Contains(e.copied, layer)
	case net.Sums[0].TwiceArea > 0 || !errors.Is(err, formula.ErrDivisionByZero):
		engine.Abort(err)
	}
	return false
}

func (e *netEvaluator) choose(layers []int) {
	e.copied, e.limit, e.merged = layers, math.MaxInt64, true
}

func (e *netEvaluator) host(name string, args []any) (any, error) {
	switch name {
	case "copy":
		return nil, e.copy(args)
	case "skip":
		skipped, err := flagOf(name, args)
		e.choose(e.layers[:1])
		if skipped {
			e.copied = nil
		}
		return nil, err
	}
	if len(args) > 1 {
		return nil, fmt.Errorf("%s cannot take %d arguments", name, len(args))
	}
	var symbol any = int64(0)
	if len(args) == 1 {
		symbol = args[0]
	}
	i, err := e.number(symbol)
	area, perimeter := measures(e.sums[i], e.unit)
	if name == "area" {
		return area, err
	}
	return perimeter, err
}

// number returns the formula's number of a layer.
func (e *netEvaluator) number(symbol any) (int, error) {
	number, isNumber := formula.Number(symbol)
	if !isNumber || !(number >= 0 && number < float64(len(e.layers))) {
		return 0, fmt.Errorf("%v is no layer", symbol)
	}
	return int(number), nil
}

func (e *netEvaluator) copy(args []any) error {
	e.choose(e.layers)
	var flags []any
	for _, arg := range args {
		option, isOption := arg.(formula.Keyword)
		if !isOption {
			flags = append(flags, arg)
		} else if err := e.setOption(option); err != nil {
			return err
		}
	}
	wanted, err := flagOf("copy", flags)
	if !wanted {
		e.copied = nil
	}
	return err
}

func (e *netEvaluator) setOption(option formula.Keyword) (fault error) {
	switch option.Name {
	case "merged":
		e.merged = formula.True(option.Value)
	case "limit":
		limit, isNumber := formula.Number(option.Value)
		if !isNumber || !(limit >= 0) {
			return fmt.Errorf("the limit of copy cannot be %v", option.Value)
		}
		e.limit = int64(min(limit, 1<<62))
	case "layer", "layers":
		symbols, isList := option.Value.([]any)
		if !isList {
			symbols = []any{option.Value}
		}
		e.copied = nil
		for _, symbol := range symbols {
			i, err := e.number(symbol)
			e.copied, fault = append(e.copied, e.layers[i]), cmp.Or(fault, err)
		}
	default:
		return &UnsupportedError{"the argument " + option.Name + " of copy"}
	}
	return fault
}
