package script

import (
	"reflect"
	"strings"
	"testing"
)

const configuration = `
if {[info exists x]} { set y 1 }
# set ::env(KLAYOUT_DENSITY_RUNSET) old.drc
set ::env(KLAYOUT_DRC_RUNSET) "$::env(PDK)/my rules.drc" ;# the main one
dict set ::env(KLAYOUT_DRC_OPTIONS) dropped 1
set ::env(KLAYOUT_DRC_OPTIONS) [dict create a 1 \
    b {x y} ]
dict set ::env(KLAYOUT_DRC_DEFINES) decks "all,-antenna"
set ::env(KLAYOUT_ANTENNA_OPTIONS) [dict create]
`

func TestLibreLaneConfiguration(t *testing.T) {
	env := map[string]string{"$::env(PDK)": "kit"}
	want := map[string]*signOff{
		"main":    {"kit/my rules.drc", map[string]string{"a": "1", "b": "x y", "decks": "all,-antenna"}},
		"antenna": {"", map[string]string{}},
	}
	for _, end := range []string{"\n", "\r\n", "\r"} {
		got, err := readLibreLane(strings.ReplaceAll(configuration, "\n", end), checkSetting, env)
		if err != nil || !reflect.DeepEqual(got, want) {
			t.Errorf("lines that end in %q: got %+v, %v", end, got["main"], err)
		}
	}
	for _, unread := range []string{
		"if {$x} {\ndict set ::env(KLAYOUT_DRC_OPTIONS) a 1\n}", "\nset ::env(KLAYOUT_DRC_RUNSET) $folder/a.drc",
		"\nset ::env(KLAYOUT_DRC_RUNSET) [file join a b]", "\ndict unset ::env(KLAYOUT_DRC_OPTIONS) a",
		"\nset ::env(KLAYOUT_DRC_OPTIONS) [dict create a]",
	} {
		if _, err := readLibreLane(unread, checkSetting, env); err == nil || !strings.HasPrefix(err.Error(), "line 2: ") {
			t.Errorf("%q: got %v", unread, err)
		}
	}
}

func FuzzLibreLane(f *testing.F) {
	f.Add(configuration)
	f.Fuzz(func(t *testing.T, config string) {
		steps, _ := readLibreLane(config, checkSetting, map[string]string{"$::env(PDK)": "kit"})
		for group, step := range steps {
			if group == "" || strings.Contains(step.script, "$") {
				t.Errorf("%q gives %q: %+v", config, group, step)
			}
		}
	})
}
