package lyrdb

import (
	"bytes"
	"cmp"
	"strings"
	"testing"
)

func FuzzRead(f *testing.F) {
	f.Add("<report-database><items><item><tags>waived</tags><visited>true</visited>" +
		"<comment>a &lt; b</comment></item></items></report-database>")
	f.Fuzz(func(t *testing.T, text string) {
		first, err := Read(strings.NewReader(text))
		if err != nil {
			return
		}
		var file bytes.Buffer
		w := NewWriter(&file, Head{Tags: first.Tags, Categories: first.Categories})
		for _, item := range first.Items {
			err = cmp.Or(err, w.NotedItem(item.Category, item.Cell, item.Notes))
		}
		if err := cmp.Or(err, w.Close()); err != nil {
			t.Fatal(err)
		}
		second, err := Read(&file)
		if err != nil || len(second.Items) != len(first.Items) {
			t.Fatalf("written again, it gives %v, %v", second, err)
		}
		for i, item := range first.Items {
			if plain := !strings.ContainsFunc(item.Tags+item.Comment, func(r rune) bool { return r < ' ' || r > '~' }); plain &&
				item.Notes != second.Items[i].Notes {
				t.Errorf("%v became %v", item.Notes, second.Items[i].Notes)
			}
		}
	})
}
