package main

import (
	"cmp"
	"os"
	"strings"
	"testing"

	"github.com/layq/layq"
)

func courseOn(t testing.TB, path string) *course {
	chip, err := layq.Open(t.Context(), path)
	if err != nil {
		t.Fatal(err)
	}
	c, err := (&track{path: path, top: chip.Cell, folder: t.TempDir()}).newCourse(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	return c
}

const demo = "../../testdata/layouts/demo.gds"

func TestKLayoutHasEveryCall(t *testing.T) {
	script, err := scripts.ReadFile("scripts/library.rb")
	if err != nil {
		t.Fatal(err)
	}
	for _, call := range courseOn(t, demo).calls() {
		if _, err := call.run(t.Context()); err != nil || !strings.Contains(string(script), `"`+call.name+`" =>`) {
			t.Errorf("%s is not in library.rb, or fails: %v", call.name, err)
		}
	}
}

// BenchmarkCalls is layq's side of the library race alone, to be profiled. LAYQ_BENCH_LAYOUT names the layout.
func BenchmarkCalls(b *testing.B) {
	for _, call := range courseOn(b, cmp.Or(os.Getenv("LAYQ_BENCH_LAYOUT"), demo)).calls() {
		b.Run(strings.NewReplacer("`", "", ",", "").Replace(call.name), func(b *testing.B) {
			for b.Loop() {
				if _, err := call.run(b.Context()); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
