package text

import "testing"

func TestNearest(t *testing.T) {
	names := []string{"window", "info", "index", "sky130_fd_sc_hd__nand2_1", "sky130_fd_sc_hd__nand2_16", "TOP", "top2"}
	for word, want := range map[string]string{
		"widnow": "window", "inof": "info", "indx": "index", "top": "TOP",
		"nand2_1": "sky130_fd_sc_hd__nand2_1", "sky130_fd_sc_hd_nand2_16": "sky130_fd_sc_hd__nand2_16",
	} {
		if got := Nearest(word, names); got != want {
			t.Errorf("Nearest(%q) = %q, want %q", word, got, want)
		}
	}
}

func TestHint(t *testing.T) {
	if got := Hint("a", nil); got != "" {
		t.Errorf("with no names: %q", got)
	}
	if got, want := Hint("m1", []string{"m\x1b1"}), `; did you mean "m\x1b1"?`; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}
