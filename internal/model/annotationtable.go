package model

import (
	"bytes"
	"maps"
	"slices"
	"sort"
)

// An annotationTable holds the annotations of numbered elements. Most elements
// have none, and those of one net or repetition share one, so it stores ranges.
type annotationTable struct {
	ranges []annotatedRange // in order
	data   []byte
}

// An annotatedRange is count elements from first. Their annotation begins in the data where the one before ends.
type annotatedRange struct{ first, count, end uint32 }

func (t *annotationTable) annotation(k int) Annotation {
	begin, end := uint32(0), t.ranges[k].end
	if k > 0 {
		begin = t.ranges[k-1].end
	}
	return t.data[begin:end:end]
}

// add annotates count elements from first, which must come after all that t has.
func (t *annotationTable) add(first, count int, a Annotation) {
	if count == 0 || len(a) == 0 {
		return
	}
	if k := len(t.ranges) - 1; k >= 0 && int(t.ranges[k].first+t.ranges[k].count) == first && bytes.Equal(t.annotation(k), a) {
		t.ranges[k].count += uint32(count)
		return
	}
	t.data = append(t.data, a...)
	t.ranges = append(t.ranges, annotatedRange{uint32(first), uint32(count), uint32(len(t.data))})
}

// addAll adds the annotations of another table, whose elements are numbered from offset here.
func (t *annotationTable) addAll(from *annotationTable, offset int) {
	for k, r := range from.ranges {
		t.add(offset+int(r.first), int(r.count), from.annotation(k))
	}
}

// annotations gives the table of a cell's shapes or placements, which a saved
// index loads at the first call. It is nil if no element has an annotation.
type annotations func() *annotationTable

// annotationsOf returns nil for an empty table.
func annotationsOf(t annotationTable) annotations {
	if len(t.ranges) == 0 {
		return nil
	}
	kept := &annotationTable{slices.Clip(t.ranges), slices.Clip(t.data)}
	return func() *annotationTable { return kept }
}

func (load annotations) of(element uint32) Annotation {
	if load == nil {
		return nil
	}
	t := load()
	k := sort.Search(len(t.ranges), func(k int) bool { return t.ranges[k].first > element }) - 1
	if k < 0 || element-t.ranges[k].first >= t.ranges[k].count {
		return nil
	}
	return t.annotation(k)
}

// size returns the bytes in all annotations.
func (load annotations) size() int {
	if load == nil {
		return 0
	}
	return len(load().data)
}

// ShapeAnnotation returns the annotation of shape i, which must not be changed.
func (s *Shapes) ShapeAnnotation(i uint32) Annotation { return s.annotations.of(i) }

// LabelAnnotation returns the annotation of label i, which must not be changed.
func (s *Shapes) LabelAnnotation(i uint32) Annotation {
	return s.annotations.of(uint32(len(s.Bounds)) + i)
}

// Annotation returns the annotation of placement i, which must not be changed.
func (p *Placements) Annotation(i uint32) Annotation {
	p, i = p.find(i)
	return p.annotations.of(i)
}

// PropertyNames returns the names that the layout's properties have, sorted.
func (l *Layout) PropertyNames() []string {
	names := map[string]bool{}
	l.eachAnnotation(func(a Annotation) {
		for _, p := range a.Properties() {
			names[p.Name] = true
		}
	})
	return slices.Sorted(maps.Keys(names))
}

// HasLabelStyles reports whether any label is turned, mirrored or given a size.
func (l *Layout) HasLabelStyles() (found bool) {
	l.eachAnnotation(func(a Annotation) {
		style, _ := a.CutStyle()
		found = found || style.Mirror || style.Degrees != 0 || style.Size != 0
	})
	return found
}

func (l *Layout) eachAnnotation(visit func(Annotation)) {
	each := func(load annotations) {
		if load == nil {
			return
		}
		t := load()
		for k := range t.ranges {
			visit(t.annotation(k))
		}
	}
	if packed, err := l.Packed(); err == nil {
		l = packed
	}
	visit(l.Properties)
	for _, c := range l.Cells {
		visit(c.Properties)
		if p := c.Placements(); p != nil {
			each(p.annotations)
		}
	}
	for own := range l.EachOwn {
		each(own.annotations)
	}
}

// EachOwn yields what each cell itself holds on each layer.
func (l *Layout) EachOwn(yield func(*Shapes) bool) {
	for _, c := range l.Cells {
		for i := range c.Layers {
			if own := c.Layers[i].Own(); own != nil && !yield(own) {
				return
			}
		}
	}
}
