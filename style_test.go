package layq_test

import (
	"go/ast"
	"go/parser"
	"go/token"
	"io/fs"
	"path/filepath"
	"strings"
	"testing"
)

// A line does one thing, and no linter checks this part of that.
func TestTheHeadOfAnIfOrASwitchOnlyDeclares(t *testing.T) {
	files := token.NewFileSet()
	err := filepath.WalkDir(".", func(path string, _ fs.DirEntry, err error) error {
		if err != nil || !strings.HasSuffix(path, ".go") || strings.Contains(path, "node_modules") {
			return err
		}
		file, err := parser.ParseFile(files, path, nil, 0)
		if err != nil {
			return err
		}
		for node := range ast.Preorder(file) {
			var head ast.Stmt
			switch statement := node.(type) {
			case *ast.IfStmt:
				head = statement.Init
			case *ast.SwitchStmt:
				head = statement.Init
			case *ast.TypeSwitchStmt:
				head = statement.Init
			}
			if assignment, _ := head.(*ast.AssignStmt); head != nil && (assignment == nil || assignment.Tok != token.DEFINE) {
				t.Errorf("%v: put this statement on a line of its own", files.Position(head.Pos()))
			}
		}
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
}
