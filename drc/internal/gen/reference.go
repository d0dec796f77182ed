package main

import (
	"bytes"
	"cmp"
	_ "embed"
	"fmt"
	"maps"
	"slices"
	"strings"
	"text/template"

	"github.com/layq/layq/drc/internal/front"
	"github.com/layq/layq/drc/internal/op"
	"github.com/layq/layq/drc/internal/shape"
)

//go:embed reference.md.tmpl
var page string

func reference() []byte {
	var out bytes.Buffer
	err := template.Must(template.New("").Parse(page)).Execute(&out, map[string]string{
		"Functions": operations(0), "Polygons": operations(shape.Polygons), "Edges": operations(shape.Edges),
		"Pairs": operations(shape.Pairs), "Labels": operations(shape.Labels),
		"Questions": questions(), "Terms": terms(), "Arguments": arguments(), "Lacking": wrap("", codes(op.Lacking())),
	})
	if err != nil {
		panic(err)
	}
	return out.Bytes()
}

// A table is the rows of one in Markdown.
type table []string

func newTable(heads ...string) *table {
	return &table{"| " + strings.Join(heads, " | ") + " |", strings.Repeat("|---", len(heads)) + "|"}
}

func (t *table) add(cells ...string) {
	for i, cell := range cells {
		cells[i] = strings.ReplaceAll(cell, "|", `\|`)
		if !strings.Contains(cell, "`") {
			cells[i] = strings.ReplaceAll(cells[i], "*", `\*`)
		}
	}
	*t = append(*t, "| "+strings.Join(cells, " | ")+" |")
}

func (t *table) String() string { return strings.Join(*t, "\n") }

func codes(names []string) string {
	if len(names) == 0 {
		return ""
	}
	return "`" + strings.Join(names, "`, `") + "`"
}

func operations(on shape.Kind) string {
	t := newTable("operation", "gives", "options", "other names")
	for _, o := range op.All() {
		if o.On&on == 0 && o.On != on {
			continue
		}
		doc, others := o.Doc, slices.Clone(o.Aliases)
		switch {
		case o.DecksOnly:
			doc += ". Only in Starlark and Go"
		case op.FindInDecks(o.Name, on) != o:
			doc += ". Only in scripts"
		}
		if o.InPlace != "" {
			others = append(others, o.InPlace+"†")
		}
		call, options := signature(o.Name, nil, front.Slots(o.Params))
		t.add(call, doc, options, strings.ReplaceAll(codes(others), "†`", "`†"))
	}
	return t.String()
}

// signature returns a call with its required arguments, and the others apart.
func signature(name string, operands []string, slots []front.Slot) (call, options string) {
	var optional []string
	for _, slot := range slots {
		switch {
		case !slot.Param.Optional && slot.Positional:
			operands = append(operands, slot.Name)
		case slot.Positional || slot.Param.Named || !slot.Param.Type.IsRange() || slot.Role != front.Whole:
			optional = append(optional, slot.Name)
		}
	}
	return "`" + front.Unreserved(name) + "(" + strings.Join(operands, ", ") + ")`", codes(optional)
}

func questions() string {
	t := newTable("question", "of", "answer")
	for _, q := range front.Questions {
		t.add("`"+q.Name+"()`", kinds(q.On), q.Doc)
	}
	return t.String()
}

func kinds(k shape.Kind) string {
	if k == shape.Any {
		return "any layer"
	}
	return k.String()
}

func terms() string {
	t := newTable("term", "gives", "options", "its condition is on")
	for _, f := range op.Forms() {
		operands := map[int][]string{1: {"other"}, op.Several: {"term", "..."}}[f.Operands]
		call, options := signature(f.Name, operands, front.Slots(f.Params()))
		switch {
		case f.Name == "!":
			call = "`~t`"
		case front.Spellings(f.Name, nil) == nil:
			call = "`t " + f.Name + " other`"
		case f.On != 0:
			call = "`t." + call[1:]
		case front.IsMethod(f):
			call = "`primary." + call[1:]
		case f.Operands == 0 && f.Params() == nil:
			call = "`" + f.Name + "`"
		}
		t.add(call, f.Doc, options, units[f.Compares])
	}
	return t.String()
}

var units = map[op.Type]string{
	op.Lengths: "a length", op.Areas: "an area", op.Counts: "a count", op.Angles: "an angle", op.Ratios: "a ratio",
}

// arguments lists the values of each argument, once for all the entries in which it has the same.
func arguments() string {
	owners := map[[2]string][]string{}
	add := func(owner string, params []op.Param) {
		for _, slot := range front.Slots(params) {
			key := [2]string{slot.Name, values(owner, slot)}
			if slot.Role != front.Min && slot.Role != front.Max && !slices.Contains(owners[key], owner) {
				owners[key] = append(owners[key], owner)
			}
		}
	}
	add("layer", front.InputParams)
	for _, o := range op.All() {
		add(o.Name, o.Params)
	}
	for _, f := range op.Forms() {
		add(f.Name, f.Params())
	}
	t := newTable("argument", "takes", "in")
	for _, key := range slices.SortedFunc(maps.Keys(owners), func(a, b [2]string) int { return slices.Compare(a[:], b[:]) }) {
		t.add("`"+key[0]+"`", key[1], codes(owners[key]))
	}
	return t.String()
}

// values says what an argument takes.
func values(owner string, slot front.Slot) string {
	switch p := slot.Param; {
	case p.Type == op.Flag || slot.Role == front.Shielded:
		return "`True` or `False`"
	case p.Type == op.Layer:
		return cmp.Or(kinds(p.Kinds), "a layer of the same kind")
	case p.Type == op.Word:
		return front.Choices(slot.Name, p.Words)
	case p.Type == op.Value:
		return front.Form(owner, p.Name)
	case p.Type.IsRange():
		return fmt.Sprintf("%s, or a pair (min, max)", units[p.Type])
	}
	return map[op.Type]string{
		op.Distance: "a length, of either sign", op.Limit: "a length", op.Distances: "a length, or a pair (x, y)",
		op.Number: "a number", op.Count: "a whole number", op.Numbers: "a number, or a pair (x, y)", op.Text: "a string",
	}[slot.Param.Type]
}
