// Package api_test lists what the public packages export. The other listings
// here are made by the TestPromised tests of the packages that they describe.
package api_test

import (
	"fmt"
	"go/importer"
	"go/token"
	"go/types"
	"io"
	"os"
	"os/exec"
	"slices"
	"strings"
	"testing"

	"github.com/layq/layq/internal/testkit/promise"
)

func TestPromisedLibrary(t *testing.T) {
	var lines []string
	for _, pkg := range publicPackages(t) {
		for _, name := range pkg.Scope().Names() {
			if object := pkg.Scope().Lookup(name); object.Exported() {
				for _, line := range describe(object) {
					lines = append(lines, strings.TrimPrefix(pkg.Path(), "github.com/layq/")+": "+line)
				}
			}
		}
	}
	promise.Keep(t, "library.txt", lines)
}

// publicPackages reads the compiler's account of each package that another module can import.
func publicPackages(t *testing.T) (public []*types.Package) {
	paths := slices.DeleteFunc(goList(t, "-f", "{{if and .GoFiles (ne .Name `main`)}}{{.ImportPath}}{{end}}", "../..."),
		func(path string) bool { return slices.Contains(strings.Split(path, "/"), "internal") })
	for i, line := range goList(t, append([]string{"-export", "-f", "{{.Export}}\t{{.Dir}}"}, paths...)...) {
		compiled, folder, _ := strings.Cut(line, "\t")
		// Reading the folder makes go test run this again when a file in it changes.
		if _, err := os.ReadDir(folder); err != nil {
			t.Fatal(err)
		}
		open := func(string) (io.ReadCloser, error) { return os.Open(compiled) }
		pkg, err := importer.ForCompiler(token.NewFileSet(), "gc", open).Import(paths[i])
		if err != nil {
			t.Fatal(err)
		}
		public = append(public, pkg)
	}
	return public
}

func goList(t *testing.T, args ...string) []string {
	list := exec.CommandContext(t.Context(), "go", append([]string{"list"}, args...)...)
	list.Stderr = os.Stderr
	output, err := list.Output()
	if err != nil {
		t.Fatal(err)
	}
	return strings.Split(strings.TrimSpace(string(output)), "\n")
}

// describe returns a line for each thing about object that a caller can rely on.
func describe(object types.Object) []string {
	switch object := object.(type) {
	case *types.Const:
		return []string{fmt.Sprintf("const %s %s = %s", object.Name(), spell(object.Type()), object.Val().ExactString())}
	case *types.Func:
		return []string{"func " + object.Name() + signature(object.Signature())}
	case *types.TypeName:
		if named, ok := object.Type().(*types.Named); ok {
			return slices.Concat(describeType(named), describeMethods(named))
		}
		return []string{"type " + object.Name() + " = " + spell(types.Unalias(object.Type()))}
	}
	return []string{"var " + object.Name() + " " + spell(object.Type())}
}

func describeType(named *types.Named) (lines []string) {
	head := "type " + named.Obj().Name() + typeParameters(named.TypeParams())
	switch under := named.Underlying().(type) {
	case *types.Struct:
		lines = append(lines, head+" struct")
		if types.Comparable(named) {
			lines = append(lines, head+" struct, comparable")
		}
		for field := range under.Fields() {
			if field.Exported() {
				lines = append(lines, head+" struct, "+field.Name()+" "+spell(field.Type()))
			}
		}
	case *types.Interface:
		// One line names all methods, since a new one breaks those who implement it.
		var names []string
		for method := range under.Methods() {
			if !method.Exported() {
				return []string{head + " interface, sealed"}
			}
			names = append(names, method.Name())
		}
		lines = append(lines, head+" interface { "+strings.Join(names, ", ")+" }")
	case *types.Signature:
		if under.Params().Len() == 1 && isHidden(under.Params().At(0).Type()) {
			return []string{head + " func, sealed"}
		}
		lines = append(lines, head+" "+spell(under))
	default:
		lines = append(lines, head+" "+spell(under))
	}
	return lines
}

// isHidden reports whether t points to a type that callers cannot name, as an option's parameter does.
func isHidden(t types.Type) bool {
	pointer, ok := t.(*types.Pointer)
	if !ok {
		return false
	}
	named, ok := pointer.Elem().(*types.Named)
	return ok && !named.Obj().Exported()
}

// describeMethods includes those that come from embedded fields.
func describeMethods(named *types.Named) (lines []string) {
	seen := map[string]bool{}
	for i, receiver := range []types.Type{named, types.NewPointer(named)} {
		for selection := range types.NewMethodSet(receiver).Methods() {
			if method := selection.Obj().(*types.Func); method.Exported() && !seen[method.Name()] {
				seen[method.Name()] = true
				lines = append(lines, fmt.Sprintf("method (%s%s) %s%s", "*"[:i], named.Obj().Name(), method.Name(), signature(method.Signature())))
			}
		}
	}
	return lines
}

func spell(t types.Type) string {
	if s, ok := t.(*types.Signature); ok {
		return "func" + signature(s)
	}
	return types.TypeString(t, (*types.Package).Name)
}

// signature leaves out the names of parameters, which may change.
func signature(s *types.Signature) string {
	list := func(tuple *types.Tuple) (spelt []string) {
		for v := range tuple.Variables() {
			spelt = append(spelt, spell(v.Type()))
		}
		return spelt
	}
	params, results := list(s.Params()), strings.Join(list(s.Results()), ", ")
	if last := len(params) - 1; s.Variadic() {
		params[last] = "..." + strings.TrimPrefix(params[last], "[]")
	}
	if s.Results().Len() > 1 {
		results = "(" + results + ")"
	}
	return strings.TrimSpace(typeParameters(s.TypeParams()) + "(" + strings.Join(params, ", ") + ") " + results)
}

func typeParameters(list *types.TypeParamList) string {
	var spelt []string
	for p := range list.TypeParams() {
		spelt = append(spelt, p.Obj().Name()+" "+spell(p.Constraint()))
	}
	if spelt == nil {
		return ""
	}
	return "[" + strings.Join(spelt, ", ") + "]"
}
