package deck

import (
	"embed"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/layq/layq/internal/text"
	"github.com/layq/layq/layout"
)

//go:embed builtin/*.star
var sources embed.FS

// A Builtin is a deck that comes with layq.
type Builtin struct {
	Name, Description string
	Source            string // in Starlark
}

// A process is a built-in deck, and how its layouts are recognised.
type process struct {
	name, description string
	drawn             []layout.Layer // its wells, wires and cuts
	numbers           []uint32       // its other layer numbers, with any datatype
}

var processes = []process{{
	name:        "sky130",
	description: "SkyWater SKY130: the rules of Tiny Tapeout's precheck at commit dfa73d6",
	drawn: slices.Concat(
		layersOf(18, 64),
		layersOf(20, 64, 65, 66, 67, 68, 69, 70, 71, 72),
		layersOf(44, 65, 66, 67, 68, 69, 70, 71)),
	numbers: []uint32{61, 74, 75, 76, 78, 79, 80, 81, 82, 83, 86, 89, 92, 93, 94, 95, 97, 122, 124, 125, 235, 236},
}}

func layersOf(datatype uint32, numbers ...uint32) []layout.Layer {
	layers := make([]layout.Layer, len(numbers))
	for i, number := range numbers {
		layers[i] = layout.Layer{Number: number, Datatype: datatype}
	}
	return layers
}

func (p *process) builtin() Builtin {
	source, _ := sources.ReadFile("builtin/" + p.name + ".star") // a test runs each
	return Builtin{p.name, p.description, string(source)}
}

// recognises reports whether layers has much of the process's stack, or some
// of it and little that is foreign. One layer in common may be chance.
func (p *process) recognises(layers []layout.Layer) bool {
	const convincing = 5
	drawn, foreign := 0, 0
	for _, layer := range layers {
		sameNumber := func(l layout.Layer) bool { return l.Number == layer.Number }
		if slices.Contains(p.drawn, layer) {
			drawn++
		} else if !slices.ContainsFunc(p.drawn, sameNumber) && !slices.Contains(p.numbers, layer.Number) {
			foreign++
		}
	}
	return drawn >= convincing || drawn > 0 && 2*foreign <= len(layers)
}

// Builtins returns the built-in decks.
func Builtins() []Builtin {
	decks := make([]Builtin, len(processes))
	for i := range processes {
		decks[i] = processes[i].builtin()
	}
	return decks
}

// Lookup returns the built-in deck of that name. Its error gives the nearest name.
func Lookup(name string) (Builtin, error) {
	names := builtinNames()
	if i := slices.Index(names, name); i >= 0 {
		return processes[i].builtin(), nil
	}
	// Another process's deck is no remedy.
	if !text.Resembles(name, text.Nearest(name, names)) {
		return Builtin{}, fmt.Errorf("no built-in deck is named %q; give the file that holds this process's rules", name)
	}
	return Builtin{}, fmt.Errorf("no built-in deck is named %q%s", name, text.Hint(name, names))
}

// ErrUnknownProcess is wrapped by the error of [Pick].
var ErrUnknownProcess = errors.New("the layers fit no built-in deck")

// Pick returns the built-in deck of the process that a layout with these layers is drawn in.
func Pick(layers []layout.Layer) (Builtin, error) {
	for i := range processes {
		if processes[i].recognises(layers) {
			return processes[i].builtin(), nil
		}
	}
	return Builtin{}, fmt.Errorf("%w (%s)", ErrUnknownProcess, strings.Join(builtinNames(), ", "))
}

func builtinNames() []string {
	names := make([]string, len(processes))
	for i := range processes {
		names[i] = processes[i].name
	}
	return names
}
