package script

import (
	"fmt"
	"maps"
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
// knows where they lie and how the kit's sign-off calls them, and nothing of their rules.
type Process struct {
	Name, Description string

	family  string            // as package process calls it
	howTo   string            // get it
	folders []string          // where in the kit its scripts may be
	stack   map[string]string // the variables that tell its variant apart
	// driver returns what the kit's own driver runs, main first. It stands in where the kit has no LibreLane configuration.
	driver func(folder string) []partPlan
	filler func(klayoutFolder string) []partPlan // likewise, for fill
}

// A partPlan says how one group of rules is run.
type partPlan struct {
	group     string
	usual     bool // it runs unless groups are named
	files     []string
	variables map[string]string
}

// Processes returns the processes that are known, installed or not.
func Processes() []Process {
	return []Process{
		gf180("A", "3LM", "30K", "A"), gf180("B", "4LM", "11K", "B"), gf180("C", "5LM", "9K", "B"), gf180("D", "5LM", "11K", "B"),
		ihp("sg13cmos5l", "from https://github.com/IHP-GmbH/IHP-Open-PDK"), ihp("sg13g2", withCiel("ihp-sg13g2")),
	}
}

func withCiel(family string) string {
	return fmt.Sprintf("with ciel (pip install ciel; ciel ls-remote --pdk-family %s; ciel enable --pdk-family %[1]s VERSION)", family)
}

func ihp(name, howTo string) Process {
	switches := map[string]string{"run_mode": "deep", "density": "true"}
	for _, off := range strings.Fields("precheck_drc disable_extra_rules density_sanity no_feol no_beol no_offgrid no_angle " +
		"no_forbidden no_pin no_recommended") {
		switches[off] = "false"
	}
	return Process{
		Name: "ihp-" + name, Description: "IHP " + strings.ToUpper(name), family: "ihp-sg13g2", howTo: howTo,
		folders: []string{"libs.tech/klayout/tech/drc"},
		driver: func(folder string) []partPlan {
			plans := []partPlan{
				{"main", true, in(folder, "ihp-"+name+".drc"), switches},
				{"extra", true, in(folder, "rule_decks/"+name+"_maximal.drc"), switches},
				{"density", true, in(folder, "rule_decks/density.drc"), switches},
				{"antenna", false, in(folder, "rule_decks/antenna.drc"), switches},
			}
			if name != "sg13g2" && !exists(plans[1].files[0]) { // only that kit is sure to have extra rules
				return slices.Delete(plans, 1, 2)
			}
			return plans
		},
		filler: func(folder string) (plans []partPlan) {
			for _, part := range [][2]string{{"activ", "ActGatP"}, {"metal", "Metal"}, {"topmetal", "TopMetal"}} {
				plans = append(plans, partPlan{part[0], true, in(folder, "tech/macros/"+name+"_filler_"+part[1]+".lym"), nil})
			}
			return plans
		},
	}
}

func gf180(variant, metals, topMetal, capacitor string) Process {
	return Process{
		Name: "gf180mcu" + variant, Description: fmt.Sprintf("GlobalFoundries GF180MCU, %c metals, %s top metal", metals[0], topMetal),
		family: "gf180mcu", howTo: withCiel("gf180mcu"),
		folders: []string{"libs.tech/klayout/drc", "libs.tech/klayout/tech/drc"},
		stack:   map[string]string{"metal_level": metals, "metal_top": topMetal, "mim_option": capacitor},
		driver:  gf180Driver,
		filler: func(folder string) []partPlan {
			return []partPlan{{"fill", true, in(folder, "tech/drc/filler_generation/fill_all.rb"), nil}}
		},
	}
}

func gf180Driver(folder string) []partPlan {
	if exists(filepath.Join(folder, "options.rb")) { // since 2026 it is one script, which runs all its decks unless told which
		script := in(folder, "gf180mcu.drc")
		return []partPlan{
			{"main", true, script, map[string]string{"decks": "all,-antenna,-density"}},
			{"density", true, script, map[string]string{"decks": "density"}},
			{"antenna", true, script, map[string]string{"decks": "antenna"}},
		}
	}
	switches := map[string]string{
		"run_mode": "deep", "feol": "true", "beol": "true", "offgrid": "true", "conn_drc": "true",
		"split_deep": "false", "slow_via": "false", "verbose": "false",
	}
	return []partPlan{
		{"main", true, gf180Tables(folder), switches},
		{"density", false, in(folder, "rule_decks/density.drc"), switches},
		{"antenna", false, in(folder, "rule_decks/antenna.drc"), switches},
	}
}

func in(folder, name string) []string { return []string{filepath.Join(folder, name)} }

func exists(path string) bool {
	_, err := os.Stat(path)
	return err == nil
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
	_, folder, err := p.find()
	return folder, err
}

// find returns the folder that holds the kit, and that of its scripts.
func (p Process) find() (root, folder string, err error) {
	roots := []string{os.Getenv("PDK_ROOT")}
	if home, err := os.UserHomeDir(); err == nil {
		roots = append(roots, filepath.Join(home, ".ciel"), filepath.Join(home, ".volare"))
	}
	for _, root := range slices.DeleteFunc(roots, func(root string) bool { return root == "" }) {
		root, err := filepath.Abs(root)
		if err != nil {
			return "", "", err
		}
		for _, within := range p.folders {
			if folder := filepath.Join(root, p.Name, within); exists(p.driver(folder)[0].files[0]) {
				return root, folder, nil
			}
		}
	}
	return "", "", fmt.Errorf("%s is not installed; get it %s, or set PDK_ROOT to the folder that holds %[1]s/%[3]s",
		p.Name, p.howTo, p.folders[0])
}

// plans returns the process's groups of rules, and the configuration that they come from, if any.
// Where that names a main script, the groups that it names are the usual ones, and run just as it says.
func (p Process) plans() (plans []partPlan, sources []string, err error) {
	root, folder, err := p.find()
	if err != nil {
		return nil, nil, err
	}
	plans = p.driver(folder)
	steps, sources, err := p.libreLane(root, checkSetting)
	if err != nil {
		return nil, nil, err
	}
	names := func(group string) bool { return steps[group] != nil && steps[group].script != "" }
	for i := 0; i < len(plans) && names("main"); i++ {
		plan := &plans[i]
		plan.usual = names(plan.group)
		if plan.usual {
			plan.files, plan.variables = []string{steps[plan.group].script}, steps[plan.group].variables
		}
	}
	return plans, sources, nil
}

// Open reads the process's scripts of the groups that fit any of the globs. With none, it reads those that its sign-off runs:
// the scripts of its LibreLane configuration, or failing that of its own driver.
func (p Process) Open(groups ...string) (*Script, error) {
	plans, sources, err := p.plans()
	if err != nil {
		return nil, err
	}
	return p.open(plans, sources, groups)
}

// OpenFill is like Open, for the scripts that the process's own driver runs to fill a chip. They are for [Script.Fill].
func (p Process) OpenFill(groups ...string) (*Script, error) {
	root, _, err := p.find()
	if err != nil {
		return nil, err
	}
	plans := p.filler(filepath.Join(root, p.Name, "libs.tech/klayout"))
	steps, sources, err := p.libreLane(root, fillSetting)
	if err != nil {
		return nil, err
	}
	if step := steps["fill"]; step != nil && step.script != "" && filepath.Ext(step.script) != ".py" { // IHP's only runs its macros
		plans = []partPlan{{"fill", true, []string{step.script}, step.variables}}
	}
	if !exists(plans[0].files[0]) {
		return nil, fmt.Errorf("this release of %s has no fill script %s; get a later one %s", p.Name, plans[0].files[0], p.howTo)
	}
	return p.open(plans, sources, groups)
}

// open reads the scripts of some plans. The sources are the files that those came from.
func (p Process) open(plans []partPlan, sources, groups []string) (*Script, error) {
	var known []string
	for _, plan := range plans {
		known = append(known, plan.group)
	}
	for _, glob := range groups {
		if !slices.ContainsFunc(known, func(group string) bool { return text.Match(glob, group) }) {
			return nil, fmt.Errorf("the deck %s has no group %q; it has %s", p.Name, glob, strings.Join(known, ", "))
		}
	}
	s := &Script{name: p.Name}
	for _, plan := range plans {
		if !slices.ContainsFunc(groups, func(glob string) bool { return text.Match(glob, plan.group) }) && (len(groups) > 0 || !plan.usual) {
			s.unchecked = append(s.unchecked, drc.Unchecked{ID: plan.group, Reason: "this group of rules runs when --group names it"})
			continue
		}
		program, err := readProgram(plan.files...)
		if err != nil {
			return nil, err
		}
		program.files = append(program.files, sources...)
		variables := map[string]string{}
		maps.Copy(variables, p.stack)
		maps.Copy(variables, plan.variables)
		s.parts = append(s.parts, part{program, plan.group, variables})
	}
	return s, nil
}
