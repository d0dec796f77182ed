package op

import (
	"cmp"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/layq/layq/drc/internal/density"
	"github.com/layq/layq/drc/internal/formula"
	"github.com/layq/layq/drc/internal/shape"
)

// This file finds what a rule knows of its markers beside their shapes: a ratio and its limit, or a window's density.

// Noted returns e with its [Expr.Notes] set.
func (e *Expr) Noted(notes shape.Props) *Expr {
	if notes == "" {
		return e
	}
	noted := *e
	noted.Notes = notes
	return &noted
}

// Notes returns what gives the properties of a shape of a result, with all that the result's operations
// know of it. That may be called from any goroutine, while the result is reported.
func (s *Session) Notes(result *Expr) func(*shape.Shape) shape.Props {
	limits, windows := ratioLimits(result), s.windowsIn(result, map[*Expr]bool{})
	return func(of *shape.Shape) shape.Props {
		props := of.Props
		for key, value := range result.Notes.All {
			props = props.With(key, value)
		}
		return withDensity(withRatio(props, limits), windows, of)
	}
}

// HasWord reports whether one of some words, in lower case, is a part of a name such as "AR_m1".
func HasWord(name string, some ...string) bool {
	words := strings.FieldsFunc(strings.ToLower(name), func(r rune) bool { return !unicode.IsLetter(r) })
	return slices.ContainsFunc(words, func(word string) bool { return slices.Contains(some, word) })
}

// IsRatio reports whether a name, such as "ratio" or "AR_m1", is that of a ratio and not of its limit.
func IsRatio(name string) bool {
	return HasWord(name, "ratio", "ar", "car", "sum") && !HasWord(name, "max", "min", "limit", "threshold", "thr", "margin", "diode")
}

// A ratioLimit says that a formula picks the shapes whose property is above a number.
type ratioLimit struct {
	property string
	most     float64
}

var (
	betweenClauses = regexp.MustCompile(`&&|\|\||;`)
	// exceeds fits "value('ratio') > 200", and the same with a variable on the right or a bare name on the left.
	exceeds = regexp.MustCompile(`^[\s(]*(?:value\(\s*['"](\w+)['"]\s*\)|(\w+))\s*>=?\s*([\w.+-]+)[\s)]*$`)
)

// ratioLimits returns the limits in the last selection by a ratio that made e. If one ratio has several, as for
// nets with and without diodes, there is no telling which holds for a shape, and they are returned as 0.
func ratioLimits(e *Expr) (limits []ratioLimit) {
	for ; e.Op.Selects && limits == nil; e = e.Receiver {
		if e.Op.Name != "selected_if" {
			continue
		}
		for _, clause := range betweenClauses.Split(e.Text("formula"), -1) {
			parts := exceeds.FindStringSubmatch(clause)
			if parts == nil {
				continue
			}
			most, err := strconv.ParseFloat(parts[3], 64)
			if err != nil {
				most, _ = formula.Number(arg[map[string]any](e, "variables")[parts[3]])
			}
			if property := parts[1] + parts[2]; IsRatio(property) && !math.IsNaN(most) && !math.IsInf(most, 0) {
				limits = append(limits, ratioLimit{property, most})
			}
		}
	}
	for i := range limits {
		if slices.ContainsFunc(limits, func(l ratioLimit) bool { return l.property == limits[i].property && l != limits[i] }) {
			limits[i].most = 0 // which then differs from the others too
		}
	}
	return limits
}

// withRatio notes the first ratio that is over its limit, under the names that antenna_check uses.
func withRatio(props shape.Props, limits []ratioLimit) shape.Props {
	for _, limit := range limits {
		ratio, isNumber := formula.Number(props.Get(limit.property))
		if !isNumber || ratio < limit.most {
			continue
		}
		if props.Get("ratio") == nil {
			props = props.With("ratio", ratio)
		}
		if limit.most != 0 && props.Get("max_ratio") == nil && props.Get("ratio") == any(ratio) {
			props = props.With("max_ratio", limit.most)
		}
		break
	}
	return props
}

// windowsIn returns the density checks whose windows e passes on, whole or merged.
func (s *Session) windowsIn(e *Expr, seen map[*Expr]bool) (windows []*density.Picked) {
	if seen[e] || s.built[e] == nil {
		return nil
	}
	seen[e] = true
	if picked, is := s.built[e].node.Maker.(*density.Picked); is && slices.Contains(densityOps, e.Op) {
		return []*density.Picked{picked}
	}
	for input := range e.Inputs {
		if slices.Contains([]string{"join", "or", "merged"}, e.Op.Name) || e.Op.Selects && input == e.Receiver {
			windows = append(windows, s.windowsIn(input, seen)...)
		}
	}
	return windows
}

// withDensity notes the density of the worst window in a shape.
func withDensity(props shape.Props, windows []*density.Picked, of *shape.Shape) shape.Props {
	var findings []density.Finding
	for _, picked := range windows {
		if f, found := picked.Worst(of.Bounds); found {
			findings = append(findings, f)
		}
	}
	if findings == nil {
		return props
	}
	worst := slices.MaxFunc(findings, func(a, b density.Finding) int { return cmp.Compare(a.Miss(), b.Miss()) })
	props = props.With("density", math.Round(worst.Density*1e9)/1e9)
	switch {
	case worst.Limit == 0:
		return props
	case worst.Density <= worst.Limit:
		return props.With("min_density", worst.Limit)
	}
	return props.With("max_density", worst.Limit)
}
