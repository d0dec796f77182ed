package nets

import (
	"cmp"
	"slices"
	"strings"

	"github.com/layq/layq/drc/internal/engine"
	"github.com/layq/layq/drc/internal/region"
)

// A Naming is labels that name the nets of one layer of a stack. That layer must cover a square around each of them.
type Naming struct {
	Layer  int
	Labels *engine.Node
}

// A Label is a text on a net, and the number of the naming that gives it.
type Label struct {
	Text   string
	Naming int
}

// distinct sorts labels by their texts, and drops repeats.
func distinct(labels []Label) []Label {
	slices.SortFunc(labels, func(a, b Label) int { return cmp.Or(strings.Compare(a.Text, b.Text), a.Naming-b.Naming) })
	return slices.Compact(labels)
}

// labelsIn returns the labels in a tile, by the roots of their local nets.
func (x *extraction) labelsIn(tile engine.Tile, local *localNets) map[int32][]Label {
	byRoot := map[int32][]Label{}
	for i, naming := range x.Namings {
		l := &local.layers[naming.Layer]
		if l.Labelled == nil {
			continue
		}
		for _, label := range tile.Shapes(naming.Labels, tile.Part()) {
			at := label.Points[0]
			if !tile.Part().ContainsPoint(at) {
				continue
			}
			piece := l.Locate(region.Anchor{A: at, B: at})
			if piece < 0 {
				engine.Lost()
			}
			root := local.roots[l.first+piece]
			byRoot[root] = append(byRoot[root], Label{label.Text, i})
		}
	}
	return byRoot
}

// An openLabel is a label on an open net. Its text lies in tileNets.texts.
type openLabel struct{ net, naming, from, to int32 }

func (t *tileNets) keepLabels(net int32, labels []Label) {
	for _, label := range labels {
		from := len(t.texts)
		t.texts = append(t.texts, label.Text...)
		t.labels = append(t.labels, openLabel{net, int32(label.Naming), int32(from), int32(len(t.texts))})
	}
}

func (t *tileNets) label(l openLabel) Label {
	return Label{string(t.texts[l.from:l.to]), int(l.naming)}
}
