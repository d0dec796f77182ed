package model

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// KLayout notes, as lines of text, which library or parametrized cell a cell came from, and what
// its users said of it. OASIS holds the lines as the values of one property, and so does the model.
// GDSII holds them in a cell that places each cell concerned, with the lines as the placement's
// properties. Those of the file itself hang on a shape there.
const (
	// MetadataProperty names the property of a cell or a file that holds KLayout's lines.
	MetadataProperty = "KLAYOUT_CONTEXT"
	// ContextCell is the cell that holds them in GDSII. It is no part of the design, and is kept empty.
	ContextCell = "$$$CONTEXT_INFO$$$"
)

// Detached returns a cell's properties without its link to a library or a parametrized
// cell. A cell whose content is changed must lose that, or KLayout would undo the change.
func (a Annotation) Detached() (detached Annotation) {
	for _, p := range a.Properties() {
		if p.Name == MetadataProperty {
			p.Values = slices.DeleteFunc(p.Values, isLink)
		}
		if p.Name != MetadataProperty || len(p.Values) > 0 {
			detached = detached.AppendProperty(p)
		}
	}
	return detached
}

func isLink(value any) bool {
	line, _ := value.(string)
	return slices.ContainsFunc([]string{"LIB=", "CELL=", "PCELL=", "P("}, func(lead string) bool { return strings.HasPrefix(line, lead) })
}

// A line that is long, or whose number is too high for an attribute, is cut into parts that are each led by "#line,part:".
const (
	longestLine  = 32000
	highestLine  = 1<<15 - 1
	partTemplate = "#%d,%d:"
)

// ContextProperties returns the metadata in a, as the properties that stand for it in the [ContextCell].
func (a Annotation) ContextProperties() (numbered []Property) {
	var lines []string
	for _, p := range a.Properties() {
		for i := 0; i < len(p.Values) && p.Name == MetadataProperty; i++ {
			lines = append(lines, fmt.Sprint(p.Values[i]))
		}
	}
	for n, line := range lines {
		name := strconv.Itoa(min(n, highestLine))
		if len(line) <= longestLine && n <= highestLine && !strings.HasPrefix(line, "#") {
			numbered = append(numbered, Property{name, []any{line}})
			continue
		}
		for part := 0; part == 0 || line != ""; part++ {
			size := min(len(line), longestLine)
			numbered, line = append(numbered, Property{name, []any{fmt.Sprintf(partTemplate, n, part) + line[:size]}}), line[size:]
		}
	}
	slices.Reverse(numbered) // as KLayout has them
	return numbered
}

// metadataOf undoes [Annotation.ContextProperties].
func metadataOf(numbered Annotation) (metadata Annotation) {
	type piece struct {
		line, part int
		text       string
	}
	var pieces []piece
	for _, p := range numbered.Properties() {
		line, err := strconv.Atoi(p.Name)
		if err != nil || len(p.Values) != 1 {
			continue
		}
		whole, cut := piece{line: line, text: fmt.Sprint(p.Values[0])}, piece{}
		if _, err := fmt.Sscanf(whole.text, partTemplate, &cut.line, &cut.part); err == nil {
			_, cut.text, _ = strings.Cut(whole.text, ":")
			whole = cut
		}
		pieces = append(pieces, whole)
	}
	if len(pieces) == 0 {
		return nil
	}
	slices.SortStableFunc(pieces, func(a, b piece) int { return cmp.Or(cmp.Compare(a.line, b.line), cmp.Compare(a.part, b.part)) })
	metadata = metadata.AppendName([]byte(MetadataProperty))
	var text []byte
	for i, p := range pieces {
		text = append(text, p.text...)
		if i+1 == len(pieces) || pieces[i+1].line != p.line {
			metadata, text = metadata.AppendText(text), text[:0]
		}
	}
	return metadata
}

// spreadMetadata gives the cells and the file what the context cell says of them.
func (b *Builder) spreadMetadata(header *Header) {
	p := b.context.placements
	for i := range uint32(p.Len()) {
		c := b.cells[p.list[i].cell]
		if c.Name != ContextCell {
			c.Properties = append(c.Properties, metadataOf(p.Annotation(i))...)
		}
	}
	header.Properties = slices.Clip(header.Properties)
	for _, layer := range b.context.own {
		for i := range uint32(len(layer.own.Bounds)) {
			header.Properties = append(header.Properties, metadataOf(layer.own.ShapeAnnotation(i))...)
		}
	}
}
