package report

import (
	"fmt"
	"strings"
	"testing"
)

func TestOnlyTaggedMarkersWaive(t *testing.T) {
	const declared = "<tag><name>waived</name></tag>"
	for _, c := range []struct {
		head, tags string
		want       int
	}{
		{"", "", 2}, {"", "red,#'not waived'", 2}, {declared, "waived", 1}, {"", "red,waived,#'my own'", 1}, {declared, "red", 0},
	} {
		item := "<item><tags>%s</tags><category>r</category><values><value>box: (0,0;1,%d)</value></values></item>"
		d, err := parse(strings.NewReader("<report-database><tags>"+c.head+"</tags><items>"+
			fmt.Sprintf(item+item, c.tags, 1, "", 2)+"</items></report-database>"), 0.001)
		if err != nil {
			t.Fatal(err)
		}
		d.keepTagged()
		if got := d.Rules[0].Markers; len(got) != c.want || c.want > 0 && got[0].Bounds().MaxY != 1000 {
			t.Errorf("%+v: got %v", c, got)
		}
	}
}
