package lyrdb

import (
	"bytes"
	"cmp"
	"encoding/xml"
	"strings"
	"testing"
)

type element struct {
	XMLName  xml.Name
	Text     string    `xml:",chardata"`
	Children []element `xml:",any"`
}

func (e element) names() (names string) {
	for _, child := range e.Children {
		names += " " + child.XMLName.Local
	}
	return names[1:]
}

func TestElementsKeepTheirPlacesAndTextStaysText(t *testing.T) {
	const given, want = "µ <item> & 100%s\n\x1b\xff", "µ <item> & 100%s\n\ufffd\ufffd"
	var file bytes.Buffer
	w := NewWriter(&file, Head{Description: given, Top: given, Categories: []Category{{given, given, nil}}, Cells: []string{given}})
	var root element
	if err := cmp.Or(w.Item(given, given, nil, []byte(given)), w.Close(), xml.Unmarshal(file.Bytes(), &root)); err != nil {
		t.Fatal(err)
	}
	if root.names() != "description original-file generator top-cell tags categories cells items" {
		t.Fatalf("the root holds %s", root.names())
	}
	item := root.Children[7].Children[0]
	if item.names() != "tags category cell visited multiplicity image values" || strings.Count(file.String(), "<item>") != 1 {
		t.Fatalf("got:\n%s", &file)
	}
	category := root.Children[5].Children[0]
	for _, e := range []element{root.Children[0], category.Children[0], item.Children[1], item.Children[6].Children[0]} {
		if e.Text != want {
			t.Errorf("%s is %q", e.XMLName.Local, e.Text)
		}
	}
}
