package op

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/layq/layq/drc/internal/shape"
	"github.com/layq/layq/internal/text"
)

// An Expr is a layer, described by an operation and its arguments. It never changes once made.
//
// Its shapes may overlap. Most operations see them merged, unless the layer is raw.
type Expr struct {
	Op       *Op
	Kind     shape.Kind
	Receiver *Expr
	Args     Args
	Raw      bool
	Place    string      // where a deck made it, as file:line. A front may set it on a new expression
	Notes    shape.Props // what a script has said of all its shapes in a report. Only their markers show it

	coherence coherence
	flagged   *Expr // the expression that this is, but for its flags; nil for itself
}

// A coherence says whether polygons that touch only at a point are one, where they are seen merged.
type coherence uint8

const (
	asMade  coherence = iota // one, unless the operation that merged them kept them apart
	minimum                  // apart
	maximum                  // one
)

// Args are the arguments of an operation, by the names of its parameters. See [Type] for the values.
type Args map[string]any

// A Range runs from Min up to Max, either of which may be infinite. Whether it
// includes Max, and what a Single value means, is the operation's to say.
type Range struct {
	Min, Max float64
	Single   bool // it was given as one value, which is both Min and Max
}

// Exactly returns the range that was given as one value.
func Exactly(value float64) Range { return Range{value, value, true} }

// A Composite is an argument that holds layers among other things.
type Composite interface {
	Layers() []*Expr
}

// AsRaw returns e with its raw flag set or cleared.
func (e *Expr) AsRaw(raw bool) *Expr {
	changed := e.reflagged()
	changed.Raw = raw
	return changed
}

func (e *Expr) reflagged() *Expr {
	changed := *e
	changed.flagged = e.unflagged()
	return &changed
}

// Reflagged reports whether e's flags were set after its operation made it.
func (e *Expr) Reflagged() bool { return e.flagged != nil }

func (e *Expr) unflagged() *Expr { return cmp.Or(e.flagged, e) }

// sameAs reports whether two expressions are one layer, whatever their flags.
func (e *Expr) sameAs(other *Expr) bool { return e.unflagged() == other.unflagged() }

// MinCoherence reports whether e's polygons stay apart where they touch only at a point.
func (e *Expr) MinCoherence() bool { return e.coherence == minimum }

// WithMinCoherence returns e with that flag set or cleared. As in KLayout, any change merges the layer anew.
func (e *Expr) WithMinCoherence(on bool) *Expr {
	if on == e.MinCoherence() {
		return e
	}
	changed := e.reflagged()
	changed.coherence = maximum
	if on {
		changed.coherence = minimum
	}
	return changed
}

// Inputs yields the layers that e is made from, each with whether it only picks or takes away.
func (e *Expr) Inputs(yield func(input *Expr, passive bool) bool) {
	if e.Receiver != nil && !yield(e.Receiver, false) {
		return
	}
	for _, p := range e.Op.Params {
		var inputs []*Expr
		switch value := e.Args[p.Name].(type) {
		case *Expr:
			inputs = []*Expr{value}
		case Composite:
			inputs = value.Layers()
		}
		for _, input := range inputs {
			if !yield(input, p.Passive) {
				return
			}
		}
	}
}

// Walk visits some expressions and what they are made from, once each, inputs first.
// It enters passive inputs only if asked to.
func Walk(roots []*Expr, passiveToo bool, visit func(*Expr)) {
	seen := map[*Expr]bool{nil: true}
	var enter func(e *Expr)
	enter = func(e *Expr) {
		if seen[e] {
			return
		}
		seen[e] = true
		for input, passive := range e.Inputs {
			if passiveToo || !passive {
				enter(input)
			}
		}
		visit(e)
	}
	for _, e := range roots {
		enter(e)
	}
}

// An UnsupportedError names a feature of KLayout's language that layq lacks.
type UnsupportedError struct{ Feature string }

func (e *UnsupportedError) Error() string { return "not supported: " + e.Feature }

// A MisuseError is a refusal of a call that KLayout is known to refuse too.
type MisuseError string

func (e MisuseError) Error() string { return string(e) }

var errZeroOperand = errors.New("an operand is the zero value, which describes nothing")

// Apply returns the expression for an operation, which must have a Build. The receiver of a function is nil.
func (o *Op) Apply(receiver *Expr, args Args) (*Expr, error) {
	e := &Expr{Op: o, Kind: o.Gives, Receiver: receiver, Args: args}
	if o.On != 0 {
		if receiver == nil {
			return nil, errZeroOperand
		}
		if receiver.Kind&o.On == 0 {
			return nil, fmt.Errorf("the layer must be %s, not %s", o.On, receiver.Kind)
		}
		e.Raw = o.KeepsRaw && receiver.Raw
		if o.Gives == 0 {
			e.Kind = receiver.Kind
		}
	}
	var names []string
	for _, p := range o.Params {
		names = append(names, p.Name)
		if err := p.check(e); err != nil {
			return nil, err
		}
	}
	for _, name := range slices.Sorted(maps.Keys(args)) {
		if !slices.Contains(names, name) {
			return nil, fmt.Errorf("there is no argument %q%s", name, text.Hint(name, names))
		}
	}
	if o.GivesFor != nil {
		e.Kind = o.GivesFor(e)
	}
	if o.RawFor != nil {
		e.Raw = o.RawFor(e)
	}
	return e, nil
}

// ApplyAll is like Apply for any operation. It returns one result, or one for each of its Parts, which find looks up.
func (o *Op) ApplyAll(find func(name string, on shape.Kind) *Op, receiver *Expr, args Args) ([]*Expr, error) {
	if o.Parts == nil {
		e, err := o.Apply(receiver, args)
		return []*Expr{e}, err
	}
	results := make([]*Expr, len(o.Parts))
	for i, name := range o.Parts {
		var err error
		results[i], err = find(name, receiver.Kind).Apply(receiver, args)
		if err != nil {
			return nil, err
		}
	}
	return results, nil
}

// check returns what is wrong with e's argument for p, if anything.
func (p *Param) check(e *Expr) error {
	value, given := e.Args[p.Name]
	if !given && !p.Optional {
		return fmt.Errorf("the argument %s is missing", p.Name)
	}
	if !given {
		return nil
	}
	if layer, isLayer := value.(*Expr); p.Type == Layer && isLayer {
		return p.checkLayer(e, layer)
	}
	if wanted := p.wanted(value); wanted != "" {
		return fmt.Errorf("%s must be %s, not %v", p.Name, wanted, value)
	}
	return nil
}

func (p *Param) checkLayer(e, layer *Expr) error {
	kinds := p.Kinds
	if kinds == 0 {
		kinds = e.Receiver.Kind
	}
	switch {
	case layer == nil:
		return errZeroOperand
	case layer.Kind&kinds == 0:
		return fmt.Errorf("the %s layer must be %s, not %s", p.Name, kinds, layer.Kind)
	}
	return nil
}

// wanted returns what p takes, or "" if value will do.
func (p *Param) wanted(value any) string {
	unless := func(fits bool, wanted string) string {
		if fits {
			return ""
		}
		return wanted
	}
	infinite := func(v float64) bool { return math.IsNaN(v) || math.IsInf(v, 0) }
	number, isNumber := value.(float64)
	finite := isNumber && !infinite(number)
	word, isText := value.(string)
	switch p.Type {
	case Layer:
		return "a layer"
	case Distance, Number:
		return unless(finite, "a finite number")
	case Limit:
		return cmp.Or(unless(finite, "a finite number"), unless(number >= 0, "0 or more"))
	case Count:
		return unless(finite && number >= 0 && number == math.Trunc(number), "a whole number, 0 or more")
	case Distances, Numbers:
		numbers, _ := value.([]float64)
		return unless(len(numbers) >= 1 && len(numbers) <= 2 && !slices.ContainsFunc(numbers, infinite), "one number, or one for each axis")
	case Flag:
		return unless(value == true || value == false, "true or false")
	case Word:
		return unless(slices.Contains(p.Words, word), "one of "+strings.Join(p.Words, ", "))
	case Text:
		return unless(isText, "a string")
	}
	span, isRange := value.(Range)
	return unless(p.Type == Value || isRange && !math.IsNaN(span.Min) && !math.IsNaN(span.Max), "a range")
}

// A Handle carries an expression inside the public layer types, which are conversions of it.
type Handle struct {
	e       *Expr
	err     error    // why there is no expression
	session *Session // that has already worked on it, if any
}

// HandleOf returns the handle of what [Op.Apply] returned.
func HandleOf(e *Expr, err error) Handle { return Handle{e: e, err: err} }

// Handle returns the handle of an expression, such that a run of it uses what s has computed.
func (s *Session) Handle(e *Expr) Handle { return Handle{e: e, session: s} }

// Expr returns the handle's expression, or why it has none.
func (h Handle) Expr() (*Expr, error) {
	if h.e == nil && h.err == nil {
		return nil, errZeroOperand
	}
	return h.e, h.err
}

// Session returns the session that the handle belongs to, or nil.
func (h Handle) Session() *Session { return h.session }
