package op

import (
	"slices"

	"github.com/layq/layq/drc/internal/engine"
	"github.com/layq/layq/drc/internal/flat"
	"github.com/layq/layq/drc/internal/formula"
	"github.com/layq/layq/drc/internal/shape"
	"github.com/layq/layq/geom"
)

var (
	formulaParam = Param{Name: "formula", Type: Text}
	// Its Value is a map[string]any of numbers and strings that the formula knows by name.
	variablesParam = Param{Name: "variables", Type: Value, Optional: true}
)

var propertyOps = slices.Concat(
	[]*Op{
		{
			// The Value of "keys" is a map[any]any from each key to keep, an int64 or a string, to its new key.
			Name: "map_props", On: shape.Any, Params: []Param{{Name: "keys", Type: Value}}, KeepsRaw: true, Selects: true,
			Doc:   "the shapes with only some of their properties, under new keys",
			Build: func(c *Call) *engine.Node { return mapProps(c, arg[map[any]any](c.Expr, "keys")) },
		},
		{
			// The Value of "keys" is an []any.
			Name: "select_props", On: shape.Any, Params: []Param{{Name: "keys", Type: Value, Optional: true}}, KeepsRaw: true, Selects: true,
			Doc: "the shapes with only the properties of some keys", Build: buildSelectProps,
		},
		{
			Name: "remove_props", On: shape.Any, KeepsRaw: true, Selects: true, Doc: "the shapes without their properties",
			Build: func(c *Call) *engine.Node { return mapProps(c, nil) },
		},
		{
			Name: "merged_props", InPlace: "merge_props", On: shape.Polygons, Build: buildMergedProps,
			Params: []Param{{Name: "overlap_count", Type: Count, Optional: true}},
			Doc:    "the polygons merged whatever their properties, each with the greatest value of each key among its parts",
		},
		{
			Name: "evaluated", InPlace: "evaluate", On: shape.Any, Selects: true, Build: buildEvaluated,
			Params: []Param{formulaParam, variablesParam, {Name: "keep_properties", Type: Flag, Optional: true}},
			Doc:    "the shapes that a formula does not skip, with the properties that it puts on them",
		},
	},
	withSplit([]*Op{
		{
			Name: "selected_if", InPlace: "select_if", On: shape.Any, Params: []Param{formulaParam, variablesParam}, Selects: true,
			Doc: "the shapes for which a formula is true", Build: buildSelectedIf(true),
		},
		{
			Name: "selected_unless", On: shape.Any, Params: []Param{formulaParam, variablesParam}, Selects: true,
			Doc: "the shapes for which a formula is false", Build: buildSelectedIf(false),
		},
	}, "split_if"),
)

func buildSelectProps(c *Call) *engine.Node {
	keys := map[any]any{}
	for _, key := range arg[[]any](c.Expr, "keys") {
		keys[key] = key
	}
	return mapProps(c, keys)
}

func mapProps(c *Call, keys map[any]any) *engine.Node {
	bag := c.Bag(c.Receiver)
	if !bag.Tagged {
		return bag
	}
	return c.Each(engine.Each{
		Key: engine.KeyOf("map props", keys), Kind: c.Kind, Subject: bag, Rectilinear: true, Tagged: len(keys) > 0,
		Do: func(v *engine.Visit, s *shape.Shape) {
			mapped := *s
			mapped.Props = ""
			for key, value := range s.Props.All {
				if to, kept := keys[key]; kept {
					mapped.Props = mapped.Props.With(to, value)
				}
			}
			v.Emit(mapped)
		},
	})
}

func buildMergedProps(c *Call) *engine.Node {
	bag := c.Bag(c.Receiver)
	if c.Number("overlap_count") > 1 {
		return c.Unsupported("with an overlap count")
	}
	if !bag.Tagged {
		return c.Merged(bag)
	}
	return c.Each(engine.Each{
		Key: engine.KeyOf("merged props"), Kind: shape.Polygons, Subject: c.Cohered(c.Merged(bag), false), Others: []*engine.Node{bag},
		Filter: true, Tagged: true,
		Do: func(v *engine.Visit, s *shape.Shape) {
			var few [32]shape.Props
			sets, ids, near := few[:0], flat.Hash{}, v.Near(0)
			for i := range near {
				if part := &near[i]; s.Touches(shape.Polygons, geom.RectOf(part.Points[0], part.Points[0])) {
					sets = append(sets, part.Props)
					ids.Add(flat.HashOfText(string(part.Props)))
				}
			}
			merged := *s
			merged.Props = engine.Recall(v, ids, func() shape.Props { return greatest(sets) })
			v.Emit(merged)
		},
	})
}

func greatest(sets []shape.Props) shape.Props { return shape.Greatest(sets, formula.Compare) }
