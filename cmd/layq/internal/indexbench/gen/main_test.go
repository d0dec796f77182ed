package main

import (
	"encoding/xml"
	"strings"
	"testing"

	"github.com/layq/layq/cmd/layq/internal/indexbench"
)

func sample() []chip {
	return []chip{newChip("a<b", &indexbench.Table{
		Columns: append([]string{"index", "layer", "rects"}, comparedColumns...),
		Rows: [][]any{
			{"dynbucket", "1/0", 9, 1.0, 30.0, 10.0, 20.0, 90.0}, {"kdtree", "1/0", 9, 2.0, 20.0, 50.0, 60.0, 45.0},
			{"dynbucket", "all", 9, 1.0, 30.0, 10.0, 20.0, 90.0}, {"kdtree", "all", 9, 2.0, 20.0, 50.0, 60.0, 45.0},
		},
	})}
}

func TestARivalsWinsAreShown(t *testing.T) {
	for text, want := range map[string]string{
		chipTable(sample()): "| kdtree | 2.00 | **20.00** | 50.00 | 60.00 | **45.00** |",
		winsTable(sample()): "| kdtree | 0 | 1 | 0 | 0 | 1 |",
		plot(sample()):      ">0.5</text>",
	} {
		if !strings.Contains(text, want) {
			t.Errorf("no %q in\n%s", want, text)
		}
	}
	if err := xml.Unmarshal([]byte(plot(sample())), new(struct{})); err != nil {
		t.Errorf("the plot is not XML: %v", err)
	}
}

func TestFillKeepsTheProse(t *testing.T) {
	const page, want = "a\n<!-- x -->\nold\n<!-- end -->\nb\n", "a\n<!-- x -->\n\nnew\n\n<!-- end -->\nb\n"
	if got, err := fill(page, map[string]string{"x": "new\n"}); got != want || err != nil {
		t.Errorf("got %q, %v", got, err)
	}
	if _, err := fill(page, map[string]string{"y": "new\n"}); err == nil {
		t.Error("a section with no place was dropped silently")
	}
}
