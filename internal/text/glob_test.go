package text

import "testing"

func TestMatch(t *testing.T) {
	for pair, want := range map[[2]string]bool{
		{"data[3]", "data[3]"}: true, {"data[*]", "data[12]"}: true, {"data[3]", "data[4]"}: false, {"d[0-3]", "d2"}: true,
		{"a{b,c}", "ab"}: false, {"f(*)", "f(x)"}: true, {"[z-a]", "[z-a]"}: true, {"a\xff*", "a\xffb"}: true,
		{"*/Q", "cpu/pc/Q"}: true, {"V?WR", "VPWR"}: true, {"clk", "clk2"}: false, {"[", "["}: true, {`a\[0\]`, `a\[0\]`}: true,
	} {
		if got := Match(pair[0], pair[1]); got != want {
			t.Errorf("Match(%q, %q) = %v", pair[0], pair[1], got)
		}
	}
}
