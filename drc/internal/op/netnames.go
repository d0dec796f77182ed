package op

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"github.com/layq/layq/drc/internal/nets"
	"github.com/layq/layq/drc/internal/shape"
	"github.com/layq/layq/internal/text"
)

// A namer says what the nets of one query are called. Their labels name them, and so do the global nets that they belong to.
type namer struct {
	atTop        []bool   // by naming: its labels are those of the top cell
	globals      []string // by measured layer
	hierarchical bool     // as in Netter
}

// addLabels returns a naming for each connected layer that has labels. An input's own labels become a layer of the stack.
func (s *stack) addLabels() (namings []nets.Naming) {
	links := s.Links
	for i, e := range s.exprs {
		labels := s.call.session.labelsOf(e)
		if labels == nil || s.call.Bag(labels).Empty() {
			continue
		}
		layer := i
		if e.Kind == shape.Polygons {
			layer = s.append(labels, s.call.conductor(labels))
			s.Links = append(s.Links, [2]int{i, layer})
			for _, link := range links {
				if link[0] == i || link[1] == i {
					s.Links = append(s.Links, [2]int{link[0] + link[1] - i, layer})
				}
			}
		}
		namings = append(namings, nets.Naming{Layer: layer, Labels: s.call.Bag(labels)})
	}
	return namings
}

// labelsOf returns a layer of labels itself, an input's own labels, or else nil.
// In a dialect that names nets, own labels count only in the top cell: below it they are the pins of cells.
func (s *Session) labelsOf(e *Expr) *Expr {
	from, layers := e.Reads()
	switch {
	case e.Kind == shape.Labels:
		return e
	case layers == nil:
		return nil
	}
	own := Input(from, shape.Labels, layers...)
	if s.NamesNets {
		return cmp.Or(s.inTopCell(own), own)
	}
	return own
}

// name has a query find what names its nets.
func (s *stack) name(query *nets.Query, namings []nets.Naming) (n namer) {
	query.Namings, n.atTop = namings, make([]bool, len(namings))
	n.hierarchical = arg[Netter](s.call.Expr, "netter").Hierarchical
	if s.call.session.NamesNets {
		for _, naming := range namings {
			if top := s.call.session.inTopCell(s.exprs[naming.Layer]); top != nil {
				query.Namings, n.atTop = append(query.Namings, nets.Naming{Layer: naming.Layer, Labels: s.call.Bag(top)}), append(n.atTop, true)
			}
		}
	}
	for i, layers := range s.Globals {
		for _, layer := range layers {
			query.Measured, n.globals = append(query.Measured, layer), append(n.globals, s.globals[i])
		}
	}
	return n
}

// inTopCell returns what an input reads in the top cell itself. It returns nil for any other layer, and if the input picks its cells.
func (s *Session) inTopCell(e *Expr) *Expr {
	from, layers := e.Reads()
	if layers == nil || from.Cells != nil || from.OffAtTop {
		return nil
	}
	from.Cells = []CellRule{{regexp.MustCompile(""), false}, {regexp.MustCompile(`\A` + regexp.QuoteMeta(s.top(from).Name) + `\z`), true}}
	return Input(from, e.Kind, layers...)
}

// names returns a net's names in order: all of them, or only those that the top cell gives.
func (n *namer) names(net *nets.Net, topOnly bool) (names []string) {
	for _, label := range net.Labels {
		if n.atTop[label.Naming] == topOnly {
			names = append(names, label.Text)
		}
	}
	for i, global := range n.globals {
		if net.Sums[i].TwiceArea > 0 {
			names = append(names, global)
		}
	}
	slices.Sort(names)
	return slices.Compact(names)
}

// matcher returns whether a net has a name that fits a pattern. In a dialect that names nets, that is all its names,
// with commas between; or those from the top cell, so that the pins of lower cells do not hide a net from a rule.
func (n *namer) matcher(c *Call, pattern string) func(net *nets.Net) bool {
	glob, err := CompileGlob(pattern)
	if err != nil {
		c.Failf("%w", err)
		return nil
	}
	bus := text.Matcher(pattern)
	fits := func(name string) bool { return name != "" && (glob.MatchString(name) || bus.MatchString(name)) }
	if !c.session.NamesNets {
		return func(net *nets.Net) bool { return slices.ContainsFunc(n.names(net, false), fits) }
	}
	return func(net *nets.Net) bool {
		return fits(strings.Join(n.names(net, false), ",")) || fits(strings.Join(n.names(net, true), ","))
	}
}

// identity returns the property of a net. Nets with the same one name are meant to be joined elsewhere, and count as one.
// Several names are rather those of pins, which many nets have alike.
func (n *namer) identity(net *nets.Net) any {
	if names := n.names(net, n.hierarchical); len(names) == 1 {
		return names[0]
	}
	return net.ID()
}
