package script

import (
	"encoding/json"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"github.com/layq/layq/drc/internal/engine"
	"github.com/layq/layq/drc/internal/op"
	"github.com/layq/layq/drc/internal/shape"
)

func TestFilters(t *testing.T) {
	got, err := parseFilters([]string{"68/0-4, 6-*;met1", "(7)"})
	want := []layerFilter{
		{numbers: []span{{68, 68}}, datatypes: []span{{0, 4}, {6, 1<<32 - 1}}},
		{name: "met1"},
		{numbers: []span{{7, 7}}, datatypes: []span{{0, 0}}},
	}
	if err != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("got %v, %v", got, err)
	}
}

func FuzzFilters(f *testing.F) {
	f.Add("68/0-4,6-*;'a b';(1/2)")
	f.Fuzz(func(t *testing.T, text string) {
		filters, _ := parseFilters([]string{text})
		for _, filter := range filters {
			for _, s := range append(filter.numbers, filter.datatypes...) {
				if s.first > s.last {
					t.Errorf("%q gives the span %v", text, s)
				}
			}
		}
	})
}

func FuzzProgram(f *testing.F) {
	f.Add("a = $x\n# %include script.drc\nputs __FILE__")
	f.Add("<klayout-macro><interpreter>dsl</interpreter>" +
		"<dsl-interpreter-name>drc-dsl-xml</dsl-interpreter-name><text>1 &lt; 2</text></klayout-macro>")
	f.Fuzz(func(t *testing.T, text string) {
		path := filepath.Join(t.TempDir(), "script.drc")
		if strings.HasPrefix(text, "<") {
			path += ".lym"
		}
		if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
		if p, err := readProgram(path); err == nil && p.placeOf(1<<30).line < 1 {
			t.Errorf("%q has the places %v", text, p.places)
		}
	})
}

func FuzzRequest(f *testing.F) {
	f.Add(`[1, 2.5, {"word": "steps", "args": [3]}, {"range": true, "args": [1, null, true]}, {"hash": true, "args": ["a", 1]}]`)
	f.Add(`[{"term": "<", "args": [{"term": "width", "args": [null]}, 3]}, {"layer": [0, true, false]}]`)
	w := workspace{session: op.NewSession(op.Settings{Settings: engine.Settings{Unit: 0.001}})}
	defer w.close()
	f.Add(`[[0, 0, 0, 9, 9, 9], [[1, 1, 2, 2, 1, 2]]]`)
	f.Fuzz(func(t *testing.T, text string) {
		var list []json.RawMessage
		if json.Unmarshal([]byte(text), &list) == nil {
			if values, err := w.values(list); err == nil && len(values) != len(list) {
				t.Errorf("%q gives %v", text, values)
			}
		}
		if s, err := shapeOf(shape.Polygons, []byte(text)); err == nil && s.Bounds.Empty() {
			t.Errorf("%q has no bounds", text)
		}
	})
}
