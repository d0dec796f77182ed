package lyp

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"
)

const sample = `<?xml version="1.0" encoding="utf-8"?>
<layer-properties>
 <properties><source>*/*@*</source></properties>
 <properties>
  <frame-color>#0000ff</frame-color><fill-color>#204080</fill-color><fill-brightness>-128</fill-brightness>
  <dither-pattern>C0</dither-pattern><name>met1.drawing - 68/20</name><source>68/20@1</source>
 </properties>
 <properties>
  <visible>false</visible><name>marks</name><source>*/*@*</source>
  <group-members><visible>true</visible><dither-pattern>I1</dither-pattern><name/><source>'µ mark' (2/222)@1</source></group-members>
  <group-members><source>named_only@1</source></group-members>
 </properties>
 <custom-dither-pattern><pattern><line>*...</line><line>..*.</line></pattern><order>1</order></custom-dither-pattern>
</layer-properties>
`

func TestParse(t *testing.T) {
	p, err := Parse([]byte(sample))
	var got []string
	for _, e := range p {
		got = append(got, fmt.Sprint(e.Number, e.Datatype, []string{e.Name}, e.Fill, e.Frame, e.Pattern.Density(), e.Visible))
	}
	want := []string{
		"-1 -1 [] {0 0 0 0} {0 0 0 0} 1 true",
		"68 20 [met1.drawing] {16 32 64 255} {0 0 255 255} 0.25 true",
		"2 222 [µ mark] {0 0 0 0} {0 0 0 0} 0 false",
	}
	if err != nil || !slices.Equal(got, want) {
		t.Fatalf("got %q, %v", got, err)
	}
	if p.Find(68, 20) != 1 || p.Find(1, 0) != 0 || p[1:].Find(1, 0) != -1 {
		t.Error("Find does not prefer the exact entry to the wildcard")
	}
	if stipple := &p[1].Pattern; !stipple.At(4, 0) || !stipple.At(2, 3) || stipple.At(0, 1) {
		t.Errorf("the pattern is %v", stipple)
	}
}

func TestFormsReadAlike(t *testing.T) {
	want, _ := Parse([]byte(sample))
	wide, _ := unicode.UTF16(unicode.BigEndian, unicode.UseBOM).NewEncoder().String(strings.Replace(sample, "utf-8", "UTF-16", 1))
	tabs := strings.Replace(sample, "<layer-properties>", "<layer-properties-tabs><layer-properties>", 1) + "<layer-properties/></layer-properties-tabs>"
	for _, form := range []string{
		"\ufeff" + sample, wide, tabs, strings.ReplaceAll(sample, "\n", "\r\n"),
		strings.NewReplacer("utf-8", "iso-8859-1", "µ", "\xb5").Replace(sample),
	} {
		if got, err := Parse([]byte(form)); err != nil || !slices.Equal(got, want) {
			t.Errorf("%.60q reads otherwise: %v", form, err)
		}
	}
}

func TestErrors(t *testing.T) {
	for text, want := range map[string]string{"": "not a layer", "<html></html>": "not a layer", sample[:120]: "line 4: "} {
		if _, err := Parse([]byte(text)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", text, err, want)
		}
	}
}

func FuzzParse(f *testing.F) {
	f.Add([]byte(sample))
	f.Fuzz(func(t *testing.T, data []byte) {
		p, _ := Parse(data)
		for _, e := range p {
			if d := e.Pattern.Density(); d < 0 || d > 1 || p.Find(uint32(e.Number), uint32(e.Datatype)) < 0 {
				t.Errorf("%+v has density %g, or cannot be found", e, d)
			}
		}
	})
}
