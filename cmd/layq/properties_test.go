package main

import (
	"bytes"
	"cmp"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/layq/layq/gdswrite"
	"github.com/layq/layq/internal/testkit/layouttest"
)

// namedOASIS holds one box on layer 1/0, which has two names. The box has
// the properties net = "clk", size = 3 and 4, and net = "b".
var namedOASIS = "%SEMI-OASIS\r\n\x01\x031.0\x00\xe8\x07" + strings.Repeat("\x00", 13) +
	"\x0b\x05metal\x03\x01\x03\x00\x0b\x06wiring\x03\x01\x03\x00\x0e\x03TOP\x14\x7b\x01\x00\x64\x64\x00\x00" +
	"\x1c\x14\x03net\x0a\x03clk\x1c\x24\x04size\x08\x03\x08\x04\x1c\x14\x03net\x0a\x01b" +
	"\x02\xfc\x01" + strings.Repeat("\x00", 253)

func TestProperties(t *testing.T) {
	var annotated bytes.Buffer
	if err := gdswrite.Write(t.Context(), &annotated, layouttest.Annotated(t).Layout()); err != nil {
		t.Fatal(err)
	}
	testscript.Run(t, testscript.Params{
		Files: []string{"testdata/properties.txtar"},
		Setup: func(env *testscript.Env) error {
			return cmp.Or(os.WriteFile(filepath.Join(env.WorkDir, "chip.gds"), annotated.Bytes(), 0o666),
				os.WriteFile(filepath.Join(env.WorkDir, "named.oas"), []byte(namedOASIS), 0o666))
		},
	})
}
