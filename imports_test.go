package layq_test

import (
	"go/parser"
	"go/token"
	"io/fs"
	"path"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
)

const module = "github.com/layq/layq"

// tiers lists the folders in the order that data flows. A package belongs to the
// longest entry that holds it, and may import only from its own tier or an earlier one.
var tiers = [][]string{
	{"internal/hugepage", "internal/pipeline", "internal/stroke"},
	{"geom"},
	{"index"},
	{"internal"},
	{"layout"},
	{"gdsread", "oasisread", "gdswrite", "oasiswrite"},
	{".", "internal/format/output"},
	{"drc/internal"},
	{"drc"},
	{"drc/deck", "drc/report", "drc/script"},
	{"render"},
	{"cmd"},
	{"internal/testkit", "drc/internal/enginetest"},
	{"api", "bench", "examples"},
}

// tierOf returns -1 for a folder that no entry holds.
func tierOf(folder string) int {
	for {
		tier := slices.IndexFunc(tiers, func(entries []string) bool { return slices.Contains(entries, folder) })
		if tier >= 0 || !strings.Contains(folder, "/") {
			return tier
		}
		folder = path.Dir(folder)
	}
}

// Tests are exempt: they may read a file or draw a picture to check what lies below.
func TestImportsPointOneWay(t *testing.T) {
	err := filepath.WalkDir(".", func(file string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil:
			return err
		case entry.IsDir() && file != "." && (entry.Name()[0] == '.' || entry.Name() == "testdata" || entry.Name() == "node_modules"):
			return filepath.SkipDir
		case !strings.HasSuffix(file, ".go") || strings.HasSuffix(file, "_test.go"):
			return nil
		}
		return checkImports(t, filepath.ToSlash(file))
	})
	if err != nil {
		t.Fatal(err)
	}
}

func checkImports(t *testing.T, file string) error {
	parsed, err := parser.ParseFile(token.NewFileSet(), file, nil, parser.ImportsOnly)
	if err != nil {
		return err
	}
	own := tierOf(path.Dir(file))
	if own < 0 {
		t.Errorf("%s is in no tier; add its folder to the list", file)
	}
	for _, spec := range parsed.Imports {
		imported, _ := strconv.Unquote(spec.Path.Value)
		if folder, ours := strings.CutPrefix(imported+"/", module+"/"); ours && tierOf(path.Clean(folder)) > own {
			t.Errorf("%s imports %s, which comes after it", file, imported)
		}
	}
	return nil
}
