package script

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/layq/layq/drc"
	"github.com/layq/layq/internal/model"
	"github.com/layq/layq/internal/process"
	"github.com/layq/layq/internal/text"
	"github.com/layq/layq/layout"
)

// A Process is a fabrication process whose design kit has KLayout scripts. layq
// knows where they lie and how the kit's own driver calls them, and nothing of their rules.
type Process struct {
	Name, Description string

	family  string   // as ciel calls it
	folders []string // where in the kit its scripts may be
	parts   []partPlan
}

// A partPlan says how a driver runs one group of rules.
type partPlan struct {
	group     string
	usual     bool // it runs unless groups are named
	files     func(folder string) []string
	variables map[string]string
}

// Processes returns the processes that are known, installed or not.
func Processes() []Process {
	return []Process{
		gf180("A", "3LM", "30K", "A"), gf180("B", "4LM", "11K", "B"), gf180("C", "5LM", "9K", "B"), gf180("D", "5LM", "11K", "B"), ihp(),
	}
}

func oneFile(name string) func(string) []string {
	return func(folder string) []string { return []string{filepath.Join(folder, name)} }
}

func ihp() Process {
	switches := map[string]string{"run_mode": "deep", "density": "true"}
	for _, off := range strings.Fields("precheck_drc disable_extra_rules density_sanity no_feol no_beol no_offgrid no_angle " +
		"no_forbidden no_pin no_recommended") {
		switches[off] = "false"
	}
	return Process{
		Name: "ihp-sg13g2", Description: "IHP SG13G2", family: "ihp-sg13g2",
		folders: []string{"libs.tech/klayout/tech/drc"},
		parts: []partPlan{
			{"main", true, oneFile("ihp-sg13g2.drc"), switches},
			{"extra", true, oneFile("rule_decks/sg13g2_maximal.drc"), switches},
			{"density", true, oneFile("rule_decks/density.drc"), switches},
			{"antenna", false, oneFile("rule_decks/antenna.drc"), switches},
		},
	}
}

func gf180(variant, metals, topMetal, capacitor string) Process {
	switches := map[string]string{
		"metal_level": metals, "metal_top": topMetal, "mim_option": capacitor, "run_mode": "deep",
		"feol": "true", "beol": "true", "offgrid": "true", "conn_drc": "true", "split_deep": "false", "slow_via": "false", "verbose": "false",
	}
	return Process{
		Name: "gf180mcu" + variant, Description: fmt.Sprintf("GlobalFoundries GF180MCU, %c metals, %s top metal", metals[0], topMetal),
		family:  "gf180mcu",
		folders: []string{"libs.tech/klayout/drc", "libs.tech/klayout/tech/drc"},
		parts: []partPlan{
			{"main", true, gf180Tables, switches},
			{"density", false, oneFile("rule_decks/density.drc"), switches},
			{"antenna", false, oneFile("rule_decks/antenna.drc"), switches},
		},
	}
}

// gf180Tables returns the files that the driver joins into one script.
func gf180Tables(folder string) []string {
	folder = filepath.Join(folder, "rule_decks")
	files := []string{filepath.Join(folder, "main.drc")}
	entries, _ := os.ReadDir(folder) // if it fails, so does reading main.drc
	for _, entry := range entries {
		apart := func(word string) bool { return strings.Contains(entry.Name(), word) }
		if filepath.Ext(entry.Name()) == ".drc" && !slices.ContainsFunc([]string{"main", "tail", "layers_def", "antenna", "density"}, apart) {
			files = append(files, filepath.Join(folder, entry.Name()))
		}
	}
	return append(files, filepath.Join(folder, "tail.drc"))
}

// Fits reports whether a layout with these layers looks as if it is drawn in the process.
func (p Process) Fits(layers []layout.Layer) bool {
	inner := make([]model.Layer, len(layers))
	for i, layer := range layers {
		inner[i] = model.Layer(layer)
	}
	known := process.Of(inner)
	return known != nil && known.Name == p.family
}

// Folder returns where the process's scripts are installed: under $PDK_ROOT,
// or where ciel and volare put them. If they are not, the error says how to get them.
func (p Process) Folder() (string, error) {
	roots := []string{os.Getenv("PDK_ROOT")}
	if home, err := os.UserHomeDir(); err == nil {
		roots = append(roots, filepath.Join(home, ".ciel"), filepath.Join(home, ".volare"))
	}
	for _, root := range roots {
		for _, within := range p.folders {
			folder := filepath.Join(root, p.Name, within)
			if _, err := os.Stat(p.parts[0].files(folder)[0]); root != "" && err == nil {
				return filepath.Abs(folder)
			}
		}
	}
	return "", fmt.Errorf("%s is not installed; get it with ciel (pip install ciel; ciel ls-remote --pdk-family %s; ciel enable "+
		"--pdk-family %[2]s VERSION), or set PDK_ROOT to the folder that holds %[1]s/%[3]s",
		p.Name, p.family, p.folders[0])
}

// Open reads the process's scripts of the groups that fit any of the globs. With none, it reads those that its driver runs unasked.
func (p Process) Open(groups ...string) (*Script, error) {
	folder, err := p.Folder()
	if err != nil {
		return nil, err
	}
	var known []string
	for _, plan := range p.parts {
		known = append(known, plan.group)
	}
	for _, glob := range groups {
		if !slices.ContainsFunc(known, func(group string) bool { return text.Match(glob, group) }) {
			return nil, fmt.Errorf("the deck %s has no group %q; it has %s", p.Name, glob, strings.Join(known, ", "))
		}
	}
	s := &Script{name: p.Name}
	for _, plan := range p.parts {
		if !slices.ContainsFunc(groups, func(glob string) bool { return text.Match(glob, plan.group) }) && (len(groups) > 0 || !plan.usual) {
			s.unchecked = append(s.unchecked, drc.Unchecked{ID: plan.group, Reason: "this group of rules runs when --group names it"})
			continue
		}
		program, err := readProgram(plan.files(folder)...)
		if err != nil {
			return nil, err
		}
		s.parts = append(s.parts, part{program, plan.group, plan.variables})
	}
	return s, nil
}
