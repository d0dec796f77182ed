// Package lyrdb writes and reads KLayout's report database.
//
// It writes the elements that KLayout does, in the same order, because the processes' drivers find
// them by position. Each tag stands on a line of its own, for flows that count items with grep.
package lyrdb

import (
	"bufio"
	"encoding/xml"
	"fmt"
	"io"
	"strconv"
	"unicode/utf8"
)

// A Head is all that precedes the items.
type Head struct {
	Description, Generator string
	Top                    string // "" if there are several
	Categories             []Category
	Cells                  []string
	Tags                   []Tag
	OriginalFile           string
}

// A Tag is a name that items or their values may carry.
type Tag struct {
	Name        string `xml:"name"`
	Description string `xml:"description"`
}

// Tags returns tags that have only names.
func Tags(names []string) (tags []Tag) {
	for _, name := range names {
		tags = append(tags, Tag{Name: name})
	}
	return tags
}

// Notes are what a user has added to an item.
type Notes struct {
	Tags    string `xml:"tags"` // joined by commas
	Comment string `xml:"comment"`
	Visited bool   `xml:"visited"`
}

// A Category is a rule, or a group of rules.
type Category struct {
	Name        string     `xml:"name"`
	Description string     `xml:"description"`
	Categories  []Category `xml:"categories>category"`
}

// A Writer streams a database. It escapes all text that it is given.
type Writer struct {
	out  *bufio.Writer
	item []byte
}

// NewWriter writes the head. The items follow, and then [Writer.Close].
func NewWriter(to io.Writer, h Head) *Writer {
	w := &Writer{out: bufio.NewWriterSize(to, 1<<18)}
	w.printf(xml.Header+"<report-database>\n <description>%s</description>\n", h.Description)
	if h.OriginalFile == "" {
		w.printf(" <original-file/>\n")
	} else {
		w.printf(" <original-file>%s</original-file>\n", h.OriginalFile)
	}
	w.printf(" <generator>%s</generator>\n <top-cell>%s</top-cell>\n <tags>\n", h.Generator, h.Top)
	for _, tag := range h.Tags {
		w.printf("  <tag>\n   <name>%s</name>\n   <description>%s</description>\n  </tag>\n", tag.Name, tag.Description)
	}
	w.printf(" </tags>\n")
	w.categories(h.Categories, " ")
	w.printf(" <cells>\n")
	for _, name := range h.Cells {
		w.printf("  <cell>\n   <name>%s</name>\n   <variant/>\n   <references>\n   </references>\n  </cell>\n", name)
	}
	w.printf(" </cells>\n <items>\n")
	return w
}

func (w *Writer) categories(all []Category, indent string) {
	w.printf("%s<categories>\n", indent)
	for _, c := range all {
		w.printf("%s <category>\n%[1]s  <name>%s</name>\n%[1]s  <description>%[3]s</description>\n", indent, c.Name, c.Description)
		w.categories(c.Categories, indent+"  ")
		w.printf("%s </category>\n", indent)
	}
	w.printf("%s</categories>\n", indent)
}

func (w *Writer) printf(format string, texts ...string) {
	escaped := make([]any, len(texts))
	for i, text := range texts {
		escaped[i] = AppendEscaped(nil, text)
	}
	fmt.Fprintf(w.out, format, escaped...)
}

// Item writes a marker. The category is a path of names joined by dots, in which a name with a dot of its own must be [Quoted].
// The comment may be empty. After an error nothing more is written.
func (w *Writer) Item(category, cell string, comment []byte, values ...[]byte) error {
	return w.NotedItem(category, cell, Notes{Comment: string(comment)}, values...)
}

// NotedItem is [Writer.Item] with all that a user may add. The head must list the tags.
func (w *Writer) NotedItem(category, cell string, notes Notes, values ...[]byte) error {
	b := w.item[:0]
	b = append(b, "  <item>\n"...)
	if notes.Tags == "" {
		b = append(b, "   <tags/>\n"...)
	} else {
		b = append(AppendEscaped(append(b, "   <tags>"...), notes.Tags), "</tags>\n"...)
	}
	b = AppendEscaped(append(b, "   <category>"...), category)
	b = AppendEscaped(append(b, "</category>\n   <cell>"...), cell)
	b = strconv.AppendBool(append(b, "</cell>\n   <visited>"...), notes.Visited)
	b = append(b, "</visited>\n   <multiplicity>1</multiplicity>\n"...)
	if notes.Comment != "" {
		b = append(AppendEscaped(append(b, "   <comment>"...), notes.Comment), "</comment>\n"...)
	}
	b = append(b, "   <image/>\n   <values>\n"...)
	for _, v := range values {
		b = append(AppendEscaped(append(b, "    <value>"...), v), "</value>\n"...)
	}
	b = append(b, "   </values>\n  </item>\n"...)
	w.item = b
	_, err := w.out.Write(b)
	return err
}

// Close ends the database, and returns the first error in writing it.
func (w *Writer) Close() error {
	w.printf(" </items>\n</report-database>\n")
	return w.out.Flush()
}

var entities = map[rune]string{'&': "&amp;", '<': "&lt;", '>': "&gt;"}

// AppendEscaped appends the text of an XML element. XML has no way to hold broken UTF-8, or
// control codes other than line ends and tabs, so those become U+FFFD.
func AppendEscaped[T string | []byte](dst []byte, text T) []byte {
	plain := 0
	for plain < len(text) && isPlain(text[plain]) {
		plain++
	}
	dst = append(dst, text[:plain]...)
	for _, r := range string(text[plain:]) {
		switch {
		case entities[r] != "":
			dst = append(dst, entities[r]...)
		case r < ' ' && r != '\n' && r != '\t', r >= 0x7f && r < 0xa0, r == 0xfffe, r == 0xffff:
			dst = utf8.AppendRune(dst, utf8.RuneError)
		default:
			dst = utf8.AppendRune(dst, r)
		}
	}
	return dst
}

func isPlain(c byte) bool { return c >= ' ' && c <= '~' && c != '&' && c != '<' && c != '>' }
