package main

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/layq/layq"
	"github.com/layq/layq/geom"
	"github.com/layq/layq/internal/model"
	"github.com/layq/layq/internal/text"
	"github.com/layq/layq/layout"
)

func init() {
	register(command{
		name: "net", args: "FILE X Y, or FILE --label TEXT", summary: "list all that is connected to a point or a label",
		details: "Each row is as a window's, with the instance and the net's labels where there are\n" +
			"any. The net starts on the highest layer of the stack that lies under the point,\n" +
			"or on the label's own layer. sky130, gf180mcu and sg13g2 need no --stack, and\n" +
			"their nets end at resistors. --layer narrows what is printed, not what is followed.",
		examples: []string{
			"layq net chip.gds 12.5 40 --from met1",
			"layq net chip.gds --label clk --layer met3",
			"layq net chip.gds 12.5 40 --stack 10/0,11/0,12/0",
		},
		flags: withLayoutFlags(
			&cli.StringFlag{Name: "label", Usage: "start from the labels that read `TEXT`: the top cell's own, or else all below it"},
			&cli.StringFlag{Name: "from", Usage: "start on `LAYER`"},
			stackFlag(), formatFlag(rowFormats()...), indexFlag(),
		),
		run: runNet,
	})
}

func stackFlag() cli.Flag {
	return &cli.StringFlag{
		Name: "stack", Usage: "nets run through `LAYERS`: the conductors and cuts from the bottom up, with commas", DefaultText: "the process's",
	}
}

// A netQuery is one run of net.
type netQuery struct {
	*source
	stack []layout.Level
	from  []layout.Layer // on which the net may start, from the bottom up
}

func runNet(c *call) error {
	numbers := 2
	if c.IsSet("label") {
		numbers = 0
	}
	path, coordinates, err := c.fileAndCoordinates(numbers)
	if err != nil {
		return err
	}
	q, err := c.openNetQuery(path)
	if err != nil {
		return err
	}
	var seeds []layout.Shape
	if c.IsSet("label") {
		seeds, err = q.underLabels(c, c.String("label"))
	} else {
		seeds, err = q.underPoint(c, coordinates)
	}
	if err != nil || seeds == nil {
		return err
	}
	return q.print(c, seeds)
}

// print lists the net of the seeds. Each row has the labels on all of it.
func (q *netQuery) print(c *call, seeds []layout.Shape) error {
	nets, err := q.top.NetLabels(c.ctx, q.stack, seeds...)
	if err != nil {
		return q.blame(err)
	}
	instance, named, found := "", model.Unwrap(q.layout).HasInstanceNames(), false
	shown := func(yield func(layout.Shape, error) bool) {
		for s, err := range q.top.Net(c.ctx, q.stack, seeds...) {
			found = true
			if err == nil && q.layers != nil && !slices.Contains(q.layers, s.Layer) {
				continue
			}
			if err == nil && named {
				instance, err = c.instanceOf(q.top, &s)
			}
			if !yield(s, err) {
				return
			}
		}
	}
	rows, err := printRows(c, q.source, shapeColumns+",instance,nets", shown, func(w *rowWriter, s *layout.Shape) {
		w.shape(1, s)
		w.instance(instance)
		w.nets(nets)
	})
	switch {
	case err == nil && !found:
		notef("no net: what lies there is a resistor, or has no area")
	case err == nil && rows == 0:
		notef("no shapes: the net has none on the chosen layers")
	}
	return err
}

func (c *call) openNetQuery(path string) (q *netQuery, err error) {
	q, c.needsProperties = &netQuery{}, true
	q.source, err = c.open(path, layq.Layers(nil))
	if err != nil { // the net needs its layers, whatever --layer prints
		return nil, err
	}
	q.stack, err = c.neededStack(q.source)
	if err != nil {
		return nil, err
	}
	for _, level := range q.stack {
		q.from = slices.Concat(q.from, level.Plates, level.Layers)
	}
	if !c.IsSet("from") {
		return q, nil
	}
	asked, err := c.resolveLayers(q.source, []string{c.String("from")})
	if err != nil {
		return nil, q.blame(err)
	}
	all := q.layerList(q.from)
	q.from = slices.DeleteFunc(q.from, func(l layout.Layer) bool { return !slices.Contains(asked, l) })
	if len(q.from) == 0 {
		return nil, q.blame(fmt.Errorf("--from %s is not in the stack, which is %s", c.String("from"), all))
	}
	return q, nil
}

// neededStack is [call.stack] for a command that cannot do without.
func (c *call) neededStack(s *source) ([]layout.Level, error) {
	stack, err := c.stack(s)
	if stack == nil && err == nil {
		err = s.blame(errors.New("the layers are those of no known process; list its conductors and cuts from the bottom up, " +
			"as in --stack 10/0,11/0,12/0"))
	}
	return stack, err
}

// stack returns the levels of --stack, or else those of a known process, or nil. Both end at that process's resistors.
func (c *call) stack(s *source) (stack []layout.Level, err error) {
	if !c.IsSet("stack") {
		return s.layout.Stack(), nil
	}
	var taken []layout.Layer
	for term := range strings.SplitSeq(c.String("stack"), ",") {
		term = strings.TrimSpace(term)
		if term == "" { // to pass over it would join the levels on its two sides
			return nil, fmt.Errorf("--stack %q lacks a layer; give one between each two commas, as in 68/20,68/44,69/20", c.String("stack"))
		}
		layers, err := c.resolveLayers(s, []string{term})
		if err != nil {
			return nil, s.blame(err)
		}
		if i := slices.IndexFunc(layers, func(l layout.Layer) bool { return slices.Contains(taken, l) }); i >= 0 {
			return nil, fmt.Errorf("--stack names layer %v twice; give each conductor and cut once", layers[i])
		}
		level := layout.Level{Layers: layers}
		for _, known := range s.layout.Stack() {
			if slices.Contains(layers, known.Layers[0]) {
				level.Resistors = append(level.Resistors, known.Resistors...)
			}
		}
		stack, taken = append(stack, level), append(taken, layers...)
	}
	return stack, nil
}

func (s *source) layerList(layers []layout.Layer) string {
	names := make([]string, len(layers))
	for i, layer := range layers {
		names[i] = strings.TrimSuffix(layer.String()+":"+s.shownName(layer), ":")
	}
	return strings.Join(names, ", ")
}

// under returns the shapes at p on the first of the layers that has any.
func (q *netQuery) under(c *call, p geom.Point, layers []layout.Layer) (shapes []layout.Shape, err error) {
	for i := 0; i < len(layers) && shapes == nil; i++ {
		for hit, err := range q.top.At(c.ctx, p, layers[i]) {
			if err != nil {
				return nil, q.blame(err)
			}
			shapes = append(shapes, hit.Shape)
		}
	}
	return shapes, nil
}

func (q *netQuery) underPoint(c *call, coordinates []string) ([]layout.Shape, error) {
	p, err := q.point(coordinates)
	if err != nil {
		return nil, err
	}
	downward := slices.Clone(q.from)
	slices.Reverse(downward)
	seeds, err := q.under(c, p, downward)
	if err == nil && seeds == nil {
		q.layers = q.from
		c.explainEmpty(q.source, "net", geom.RectOf(p, p))
	}
	return seeds, err
}

// underLabels returns the shapes that the labels stand on. In the open
// processes, as in most, a label has the layer number of its conductor.
func (q *netQuery) underLabels(c *call, wanted string) (seeds []layout.Shape, err error) {
	labels, err := q.labels(c, wanted)
	if err != nil {
		return nil, q.blame(err)
	}
	idle := 0
	for _, label := range labels {
		conductors := slices.DeleteFunc(slices.Clone(q.from), func(l layout.Layer) bool {
			return !c.IsSet("from") && l.Number != label.Layer.Number
		})
		shapes, err := q.under(c, label.At, conductors)
		if err != nil {
			return nil, err
		}
		seeds = append(seeds, shapes...)
		if shapes == nil {
			idle++
		}
	}
	if first := labels[0]; seeds == nil {
		return nil, q.blame(fmt.Errorf("the label %q, on layer %v at %s %s, stands on no conductor of its own; name the layer "+
			"under it with --from",
			wanted, first.Layer, q.scale.AppendPoint(nil, first.At, ' '), q.unit))
	}
	if len(labels) > 1 {
		notef("%s read %q, so this is all that is connected to any of them", text.Count(len(labels), "label"), wanted)
	}
	if idle > 0 {
		notef("warning: no conductor lies under %s of them", text.Number(idle))
	}
	return seeds, nil
}

const mostNetLabels = 1_000_000

// labels returns at least one. Those of lower cells count only if the top cell has none, since every gate has its "A".
func (q *netQuery) labels(c *call, wanted string) (labels []model.PlacedLabel, err error) {
	others := map[string]bool{}
	matches := func(text []byte) bool {
		others[string(text)] = true
		return string(text) == wanted
	}
	for _, depth := range []int{0, -1} {
		err := model.Unwrap(q.top).FindLabels(c.ctx, depth, matches, func(label model.PlacedLabel) bool {
			labels = append(labels, label)
			return len(labels) <= mostNetLabels
		})
		if len(labels) > mostNetLabels {
			return nil, fmt.Errorf("over %s labels read %q; give the point of one instead", text.Number(mostNetLabels), wanted)
		}
		if err != nil || labels != nil {
			return labels, err
		}
	}
	return nil, fmt.Errorf("no label reads %q%s", wanted, text.Hint(wanted, slices.Sorted(maps.Keys(others))))
}
