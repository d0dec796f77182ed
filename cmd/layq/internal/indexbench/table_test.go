package indexbench

import (
	"errors"
	"strings"
	"testing"
)

func TestTableFormats(t *testing.T) {
	table := newTable("trial", "A trial", "index n mean published")
	table.add("pst", 7, 1234.567, 0.5)
	table.add("kdtree", 10, 1.0/3)
	var out strings.Builder
	if err := errors.Join(table.WriteText(&out), table.WriteJSONL(&out)); err != nil {
		t.Fatal(err)
	}
	const want = `A trial
   index   n  mean  published
     pst   7  1235       0.50
  kdtree  10  0.33          -

{"experiment":"trial","index":"pst","n":7,"mean":1234.57,"published":0.5}
{"experiment":"trial","index":"kdtree","n":10,"mean":0.33}
`
	if out.String() != want {
		t.Errorf("got\n%s\nwant\n%s", &out, want)
	}
}
