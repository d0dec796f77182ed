package source

import (
	"context"
	"iter"

	"github.com/layq/layq/drc/internal/region"
	"github.com/layq/layq/drc/internal/shape"
	"github.com/layq/layq/geom"
	"github.com/layq/layq/internal/model"
)

// A Reader reads sources for one goroutine.
type Reader struct {
	Context context.Context
	Check   func(error) // is given each error, or nil; it must not return from an error

	// Nearby returns instances of a source whose frame holds the given one, or nil if it is not worth keeping any. It may be nil.
	Nearby func(s *Source, frame geom.Rect) *Instances

	walker   model.Walker
	gatherer gatherer
	hits     []uint32
	points   geom.Polygon
	arena    shape.Arena
	lasting  region.Workspace // for merged cells, which outlive the tile
}

// layerIn yields at least the groups that have shapes of a layer in frame, each with that layer of its cell.
func (r *Reader) layerIn(l *Layer, frame geom.Rect) iter.Seq2[*copies, *preparedLayer] {
	return func(yield func(*copies, *preparedLayer) bool) {
		frame = frame.Intersect(l.Source.Extent())
		if frame.Empty() {
			return
		}
		var found *Instances
		if l.Choice == nil && r.Nearby != nil {
			found = r.Nearby(l.Source, frame)
		}
		if found == nil {
			found = r.find(l, l.alone(), frame)
		}
		for i := range found.groups {
			group := &found.groups[i]
			p := r.prepared(group, l.ID)
			if p != nothingPrepared && (group.whole || p.own.Flat != nil) && !yield(group, p) {
				return
			}
		}
	}
}

func (l *Layer) alone() model.LayerSet {
	only := make(model.LayerSet, len(l.Top.Layout.Layers))
	only[l.ID] = true
	return only
}

// walk visits the instances whose own shapes a layer's choice reads, with their transforms to the run's coordinates.
func (r *Reader) walk(l *Layer, layers model.LayerSet, labels bool, frame geom.Rect,
	visit func(*model.Instance, geom.Transform) model.Next) {
	r.walker.Layers, r.walker.Labels = layers, labels
	placed := l.Transform != geom.Transform{}
	r.Check(r.walker.Walk(r.Context, l.Top, l.Transform.Preimage(frame), func(in *model.Instance) model.Next {
		switch {
		case !l.Choice.reads(in):
			return model.Descend
		case placed:
			return visit(in, l.Transform.After(in.Transform))
		}
		return visit(in, in.Transform)
	}))
}

// Fill adds a layer's shapes to a sweep, for the rule Positive.
func (r *Reader) Fill(w *region.Workspace, sweep *region.Sweep, l *Layer) {
	frame := sweep.Frame()
	for group, p := range r.layerIn(l, frame) {
		if !group.whole {
			for at := range group.touching(p.extent, frame) {
				r.addOwn(w, sweep, l.Top.Layout, &p.own, group.transform(at))
			}
			continue
		}
		sweep.AddCopies(p.merged.rectilinear, p.extent, group.turn, group.at)
		if p.merged.slanted.outlines == nil {
			continue
		}
		for at := range group.touching(p.merged.slanted.extent, frame) {
			for _, o := range p.merged.slanted.outlines {
				r.addPlaced(w, sweep, o.points, o.winding, group.transform(at))
			}
		}
	}
}

func (r *Reader) addOwn(w *region.Workspace, sweep *region.Sweep, l *model.Layout, own *ownShapes, t geom.Transform) {
	r.hits = own.AppendShapes(r.hits[:0], l, t.Preimage(sweep.Frame()))
	_, onGrid := t.Orientation()
	for _, n := range r.hits {
		list, i := own.Shape(n)
		var points geom.Polygon
		if int(i) >= list.Boxes() {
			_, points = list.Outline(i)
		}
		switch {
		case points != nil:
			r.addPlaced(w, sweep, points, own.winding(w, list, i, points), t)
		case onGrid:
			placed, _ := t.Bounds(list.Bounds[i])
			sweep.AddBox(placed, 1)
		default:
			corners := list.Bounds[i].Corners()
			r.addPlaced(w, sweep, corners[:], region.Counterclockwise, t)
		}
	}
}

func (r *Reader) addPlaced(w *region.Workspace, sweep *region.Sweep, points geom.Polygon, winding region.Winding, t geom.Transform) {
	if t.Mirrored() && winding != region.BothWays {
		winding = -winding
	}
	r.points = t.AppendPolygon(r.points[:0], points)
	w.AddOutline(sweep, r.points, winding)
}
