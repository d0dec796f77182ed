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
		"-2 -1 [named_only] {0 0 0 0} {0 0 0 0} 1 false",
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

func TestSources(t *testing.T) {
	entry := func(source string, members ...string) string {
		inner := strings.ReplaceAll(strings.Join(members, ""), "properties>", "group-members>")
		return "<properties><source>" + source + "</source>" + inner + "</properties>"
	}
	for text, want := range map[string]string{
		entry("68/*@1", entry("*/20@*"), entry("69/5@1")):        "68/20 69/5",
		entry("70/3@1", entry("*/*@*"), entry("")):               "70/3 70/3",
		entry("1/0@2") + entry("2/0") + entry("3/0@*"):           "2/0 3/0",
		entry("1/0@2") + entry("2/0@3"):                          "1/0",
		entry("*/*@2", entry("1/0@*")) + entry("2/0@1"):          "2/0",
		entry("metal@1") + entry("'met 1'") + entry("none"):      "8/0metal 9/0met 1",
		entry("metal", entry("*/*@*")):                           "8/0metal",
		entry("72/1@1 (r90 *1 1,2) #0..3") + entry("a 7 [x==1]"): "72/1 7/0a",
		entry("!CellFrame") + entry("%3@1") + entry(""):          "",
	} {
		p, err := Parse([]byte("<layer-properties>" + text + "</layer-properties>"))
		var got []string
		for _, e := range p.Bind(func(name string) Properties {
			return map[string]Properties{"metal": {{Number: 8}}, "met 1": {{Number: 9}}}[name]
		}) {
			got = append(got, fmt.Sprintf("%d/%d%s", e.Number, e.Datatype, e.Name))
		}
		if err != nil || strings.Join(got, " ") != want {
			t.Errorf("%s: got %q, %v; want %s", text, got, err, want)
		}
	}
}

func TestFormsReadAlike(t *testing.T) {
	want, _ := Parse([]byte(sample))
	wide, _ := unicode.UTF16(unicode.BigEndian, unicode.UseBOM).NewEncoder().String(strings.Replace(sample, "utf-8", "UTF-16", 1))
	tabs := strings.Replace(sample, "<layer-properties>", "<layer-properties-tabs><layer-properties>", 1) +
		"<layer-properties/></layer-properties-tabs>"
	for _, form := range []string{
		"\ufeff" + sample, wide, tabs, strings.ReplaceAll(sample, "\n", "\r\n"),
		strings.Replace(sample, "utf-8", "iso-8859-1", 1) + "<!-- \xb5m -->",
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
			if d := e.Pattern.Density(); d < 0 || d > 1 || e.Number != ByName && p.Find(uint32(e.Number), uint32(e.Datatype)) < 0 {
				t.Errorf("%+v has density %g, or cannot be found", e, d)
			}
		}
	})
}
