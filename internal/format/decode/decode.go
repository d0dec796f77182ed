// Package decode is how the readers of layout formats treat what is odd or
// wrong in a file: errors with a place, warnings, and text of unknown encoding.
package decode

import (
	"fmt"
	"slices"
	"strconv"
	"unicode/utf8"

	"github.com/layq/layq/internal/errkind"
	"github.com/layq/layq/internal/model"
)

// Remedies that end an error's message.
const (
	Damaged = "the file is damaged, so copy or export it again"
	Cut     = "it was cut short, so copy or export it again"
)

// A Place is where in a file something was found.
type Place struct {
	Offset int64
	Cell   string // empty outside cells
}

// String returns `byte 10, cell "top"`.
func (p Place) String() string {
	if p.Cell == "" {
		return fmt.Sprintf("byte %d", p.Offset)
	}
	return fmt.Sprintf("byte %d, cell %.200q", p.Offset, p.Cell)
}

// Wrap returns err, led by the place.
func (p Place) Wrap(err error) error { return fmt.Errorf("%v: %w", p, err) }

// Damagef returns an error for bytes that no sound file holds.
func Damagef(format string, args ...any) error {
	return errkind.Newf(errkind.ErrDamaged, "%s; %s", fmt.Sprintf(format, args...), Damaged)
}

// Warnings gathers oddities, each kind once. The zero value is ready to use.
type Warnings []Warning

// A Warning is one kind of oddity, with its first place.
type Warning struct {
	Place
	Text  string
	Count int
}

// Add notes one more oddity. Text must be one of a few constants.
func (w *Warnings) Add(at Place, text string) { w.Merge(Warning{at, text, 1}) }

// Merge notes oddities from later in the file.
func (w *Warnings) Merge(later ...Warning) {
	for _, warning := range later {
		if i := slices.IndexFunc(*w, func(known Warning) bool { return known.Text == warning.Text }); i >= 0 {
			(*w)[i].Count += warning.Count
		} else {
			*w = append(*w, warning)
		}
	}
}

// Lines returns a line for each kind.
func (w Warnings) Lines() []string {
	var lines []string
	for _, warning := range w {
		line := fmt.Sprintf("%v: %s", warning.Place, warning.Text)
		if warning.Count > 1 {
			line += fmt.Sprintf(" (and %d more like it)", warning.Count-1)
		}
		lines = append(lines, line)
	}
	return lines
}

// Text returns b if it is UTF-8, and else its conversion from Latin-1.
func Text(b []byte) []byte {
	if utf8.Valid(b) {
		return b
	}
	text := make([]byte, 0, 2*len(b))
	for _, c := range b {
		text = utf8.AppendRune(text, rune(c))
	}
	return text
}

// Keep turns a caller's choice among public layers into one among the model's. Nil stays nil.
func Keep[L ~struct{ Number, Datatype uint32 }](layers func(L) bool) func(model.Layer) bool {
	if layers == nil {
		return nil
	}
	return func(l model.Layer) bool { return layers(L(l)) }
}

// Unit checks a database unit in micrometres, and rounds off the error that a
// file's binary form gave it, so that 1 nm is the float nearest to 0.001.
func Unit(micrometres float64) (float64, error) {
	const least, most = 1e-9, 1e9
	if !(micrometres >= least && micrometres <= most) {
		return 0, Damagef("the database unit cannot be %g um", micrometres)
	}
	return strconv.ParseFloat(strconv.FormatFloat(micrometres, 'g', 12, 64), 64)
}
