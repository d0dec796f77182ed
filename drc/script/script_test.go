package script_test

import (
	"bytes"
	"cmp"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/layq/layq/drc"
	"github.com/layq/layq/drc/script"
	"github.com/layq/layq/gdswrite"
	"github.com/layq/layq/internal/testkit/layouttest"
	"github.com/layq/layq/internal/testkit/tools"
	"github.com/layq/layq/layout"
)

// run returns the log of a script, which must end well.
func run(t *testing.T, path string, o script.Options) string {
	t.Helper()
	tools.Need(t, "ruby")
	s, err := script.Open(path)
	if err != nil {
		t.Fatal(err)
	}
	var log bytes.Buffer
	o.Stdout, o.Stderr = &log, &log
	if status, err := s.Run(t.Context(), o); status != 0 || err != nil {
		t.Fatalf("%s: exit status %d, %v\n%s", path, status, err, log.Bytes()[max(log.Len()-8000, 0):])
	}
	return log.String()
}

// generated writes a random hierarchy of rectilinear shapes on the layers 1/0 to 3/0, and returns its path.
func generated(t *testing.T, seed uint64) string {
	t.Helper()
	var sample *layouttest.Sample
	for seed <<= 32; sample == nil || len(sample.Top.Layout().Tops()) > 1; seed++ { // KLayout's nets need a single top cell
		sample = layouttest.Random(t, seed, layouttest.Options{Grid: 10, Placements: 6, TopShapes: 120})
	}
	return written(t, sample.Top)
}

func written(t *testing.T, top *layout.Cell) string {
	t.Helper()
	var file bytes.Buffer
	path := filepath.Join(t.TempDir(), "generated.gds")
	if err := cmp.Or(gdswrite.Write(t.Context(), &file, top.Layout()), os.WriteFile(path, file.Bytes(), 0o600)); err != nil {
		t.Fatal(err)
	}
	return path
}

// TestRubyLibrary runs the tests in ruby/test, as a script. LAYQ_RUBY_TYPES holds each call to its YARD types meanwhile.
func TestRubyLibrary(t *testing.T) {
	t.Parallel()
	log := run(t, "ruby/test/all.drc", script.Options{Variables: map[string]string{
		"input": generated(t, 1), "types": os.Getenv("LAYQ_RUBY_TYPES"),
	}})
	if !strings.Contains(log, " 0 failures, 0 errors, 0 skips") {
		t.Errorf("the tests did not all run:\n%s", log)
	}
}

// TestAgreesWithKLayout has both programs run the scripts in testdata/peer, which log all that they find.
// LAYQ_KLAYOUT may name another KLayout than the one on the PATH.
func TestAgreesWithKLayout(t *testing.T) {
	klayout := tools.Need(t, cmp.Or(os.Getenv("LAYQ_KLAYOUT"), "klayout"))
	scripts, _ := filepath.Glob("testdata/peer/*.drc")
	for _, path := range scripts {
		for seed, tile := range []float64{0, 1.7} {
			t.Run(fmt.Sprint(filepath.Base(path), "/", seed), func(t *testing.T) {
				t.Parallel()
				input := generated(t, uint64(seed))
				ours := run(t, path, script.Options{Variables: map[string]string{"input": input}, Tile: tile})
				var complaint strings.Builder
				peer := exec.CommandContext(t.Context(), klayout, "-b", "-r", path, "-rd", "input="+input)
				peer.Stderr = &complaint
				theirs, err := peer.Output()
				if err != nil {
					t.Fatalf("KLayout: %v\n%s", err, &complaint)
				}
				compareLogs(t, ours, string(theirs))
			})
		}
	}
}

func TestACachedRunLogsWhatAFreshOneDoes(t *testing.T) {
	for _, name := range []string{"checks", "edges", "nets", "polygons"} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			path, folder, rng := "testdata/peer/"+name+".drc", t.TempDir(), rand.New(rand.NewPCG(1, 0))
			sample := layouttest.Random(t, 1, layouttest.Options{Grid: 10, Size: 60, Placements: 2, TopShapes: 120})
			for edit := range 3 {
				options := script.Options{Variables: map[string]string{"input": written(t, sample.Edit(t, rng, 0))}, Tile: 5}
				fresh := run(t, path, options)
				var err error
				options.Cache, err = drc.OpenCache(folder, drc.DefaultCacheLimit)
				if err != nil {
					t.Fatal(err)
				}
				compareLogs(t, run(t, path, options), fresh)
				if reused, _ := options.Cache.Reuse(); options.Cache.Close() != nil || reused > 0 != (edit > 0) {
					t.Errorf("edit %d: %d results were reused", edit, reused)
				}
			}
		})
	}
}

func compareLogs(t *testing.T, ours, theirs string) {
	t.Helper()
	surplus, shown := map[string]int{}, 0
	for log, weight := range map[*string]int{&ours: 1, &theirs: -1} {
		for line := range strings.Lines(*log) {
			surplus[line] += weight
		}
	}
	for line := range strings.Lines(ours + theirs) {
		if count := surplus[line]; count != 0 && shown < 8 {
			t.Errorf("this is logged %+d times more than it should be: %.400s", count, line)
			surplus[line], shown = 0, shown+1
		}
	}
	if len(surplus) < 20 {
		t.Errorf("the logs say next to nothing:\n%s", theirs)
	}
}
