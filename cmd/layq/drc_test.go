package main

import (
	"bytes"
	"context"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/layq/layq/gdswrite"
	"github.com/layq/layq/geom"
	"github.com/layq/layq/layout"
)

// TestCheckScripts runs testdata/check, where each file NAME.sketch has become NAME.gds
// and $TESTDATA is the module's own testdata.
func TestCheckScripts(t *testing.T) { testscript.Run(t, sketchScripts("testdata/check")) }

// TestOnRealSlurm runs testdata/slurm. It submits jobs, so it waits to be asked.
func TestOnRealSlurm(t *testing.T) {
	if os.Getenv("LAYQ_TEST_SLURM") == "" {
		t.Skip("this needs Slurm; run it as: .ci/with-slurm go test ./cmd/layq -run Slurm")
	}
	testscript.Run(t, sketchScripts("testdata/slurm"))
}

func sketchScripts(folder string) testscript.Params {
	return testscript.Params{
		Dir:           folder,
		UpdateScripts: os.Getenv("UPDATE_SCRIPTS") != "",
		Cmds:          map[string]func(*testscript.TestScript, bool, []string){"status": wantStatus},
		Setup: func(env *testscript.Env) error {
			env.Setenv("GORACE", "atexit_sleep_ms=0")
			if conf, ok := os.LookupEnv("SLURM_CONF"); ok {
				env.Setenv("SLURM_CONF", conf)
			}
			testdata, err := filepath.Abs("../../testdata")
			if err != nil {
				return err
			}
			env.Setenv("TESTDATA", testdata)
			sketches, err := filepath.Glob(filepath.Join(env.WorkDir, "*.sketch"))
			for i := 0; err == nil && i < len(sketches); i++ {
				err = drawSketch(sketches[i])
			}
			return err
		},
	}
}

// drawSketch writes the layout of a file with lines like these, in database units:
//
//	unit 0.001
//	cell NAME
//	box 68/20 X1 Y1 X2 Y2
//	place NAME X Y COLUMNS ROWS PITCH
func drawSketch(path string) error {
	text, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	var b layout.Builder
	var cell *layout.Draft
	for line := range strings.Lines(string(text)) {
		var (
			name  string
			layer layout.Layer
			r     geom.Rect
			array layout.Array
		)
		is := func(format string, fields ...any) bool {
			_, err := fmt.Sscanf(line, format, fields...)
			return err == nil
		}
		switch {
		case is("unit %g", &b.Unit):
		case is("cell %s", &name):
			cell = b.Cell(name)
		case is("box %d/%d %d %d %d %d", &layer.Number, &layer.Datatype, &r.MinX, &r.MinY, &r.MaxX, &r.MaxY):
			cell.Box(layer, r)
		case is("label %d/%d %d %d %s", &layer.Number, &layer.Datatype, &r.MinX, &r.MinY, &name):
			cell.Label(layer, name, r.Min())
		case is("place %s %d %d %d %d %d", &name, &r.MinX, &r.MinY, &array.Columns, &array.Rows, &array.Column.X):
			array.Row.Y = array.Column.X
			cell.PlaceArray(b.Cell(name), geom.Place(geom.R0, r.Min()), array)
		default:
			return fmt.Errorf("%s: cannot read %q", path, line)
		}
	}
	l, err := b.Build()
	if err != nil {
		return err
	}
	var gds bytes.Buffer
	if err := gdswrite.Write(context.Background(), &gds, l); err != nil {
		return err
	}
	return os.WriteFile(strings.TrimSuffix(path, ".sketch")+".gds", gds.Bytes(), 0o666)
}
