package deck

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/layq/layq/layout"
)

func TestEveryEmbeddedDeckIsListedAndRuns(t *testing.T) {
	files, _ := sources.ReadDir("builtin")
	if len(files) != len(Builtins()) {
		t.Errorf("%d files, but %d decks", len(files), len(Builtins()))
	}
	for _, builtin := range Builtins() {
		if deck, err := Load(t.Context(), builtin.Name, Options{}); err != nil || deck.Name != builtin.Name {
			t.Errorf("%s: %v", builtin.Name, err)
		}
	}
}

func TestPick(t *testing.T) {
	for list, want := range map[string]string{
		"68/20":                       "sky130",
		"68/20 68/5 81/4 235/4 236/0": "sky130",
		"67/20 67/44 68/20 68/44 69/20 1/0 2/0 3/0 4/0 5/0 6/0": "sky130",

		"":                                "",
		"81/0 81/10":                      "", // GF180's top metal is SKY130's module cut
		"1/0 8/0 66/0 67/0 125/0":         "",
		"1/0 2/0 3/0 31/20 32/20 67/20":   "",
		"21/0 22/0 30/0 34/0 34/10 81/10": "",
	} {
		var layers []layout.Layer
		for word := range strings.FieldsSeq(list) {
			var l layout.Layer
			if _, err := fmt.Sscanf(word, "%d/%d", &l.Number, &l.Datatype); err != nil {
				t.Fatal(err)
			}
			layers = append(layers, l)
		}
		if got, err := Pick(layers); got.Name != want || errors.Is(err, ErrUnknownProcess) != (want == "") {
			t.Errorf("%s: got %q, %v", list, got.Name, err)
		}
	}
}
