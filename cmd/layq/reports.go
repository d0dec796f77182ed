package main

import (
	"cmp"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/urfave/cli/v2"

	"github.com/layq/layq/drc"
	"github.com/layq/layq/drc/report"
	"github.com/layq/layq/internal/atomicfile"
)

// A reportFormat is what --report writes to a name with its suffix.
type reportFormat struct {
	suffix string
	// write is given the layout that was checked, with the layers that the rules
	// read. It is nil for a merge. For a diff it is the first, whose unit may be coarser than o's.
	write func(c *call, w io.Writer, o *drc.Outcome, checked *source, verdict []string) error
}

// reportFormats are tried in order, so a longer suffix stands before its own end.
var reportFormats = []reportFormat{
	{".lyrdb", outcomeOnly(report.WriteLyrdb)},
	{".junit.xml", outcomeOnly(report.WriteJUnit)},
	{".xml", outcomeOnly(report.WriteLyrdb)},
	{".json", outcomeOnly(report.WriteJSON)},
	{".html", writeHTML},
}

func outcomeOnly(write func(io.Writer, *drc.Outcome) error) func(*call, io.Writer, *drc.Outcome, *source, []string) error {
	return func(_ *call, w io.Writer, o *drc.Outcome, _ *source, _ []string) error { return write(w, o) }
}

func reportFormatOf(path string) (reportFormat, error) {
	name := "." + strings.ToLower(filepath.Base(path)) // so that junit.xml is one too
	var suffixes []string
	for _, f := range reportFormats {
		if strings.HasSuffix(name, f.suffix) {
			return f, nil
		}
		suffixes = append(suffixes, f.suffix)
	}
	return reportFormat{}, fmt.Errorf("cannot write %s: a report's name must end in one of %s", path, strings.Join(suffixes, " "))
}

// withVerdictFlags adds to a command's own flags those of [call.planReports] and [call.judge].
func withVerdictFlags(own ...cli.Flag) []cli.Flag {
	return append(own,
		&cli.StringSliceFlag{
			Name: "report", Usage: "write `FILE`: .lyrdb or .xml for KLayout, .json, .junit.xml or .html; may repeat", TakesFile: true,
		},
		switchFlag("exit-zero", "exit with 0, not 1, when something is found"))
}

// verdictFormatFlag is for [call.conclude].
func verdictFormatFlag() cli.Flag {
	return choiceFlag("format", "print the table and the verdict, or the .json report, as `FORMAT`", "text", "json")
}

// reports are the files that --report asks for. They are written together with any other output of the run, or not at all.
type reports struct {
	paths   []string
	formats []reportFormat
	outputs atomicfile.Batch
}

// planReports finds what would keep a report from being written, before the long work begins.
func (c *call) planReports(inputs ...string) (*reports, error) {
	r := &reports{paths: c.StringSlice("report")}
	r.outputs.Inputs = append(slices.Clone(inputs), c.String("lyp"))
	for _, path := range r.paths {
		if err := r.reserve(path); err != nil {
			return nil, err
		}
		format, err := reportFormatOf(path)
		if err != nil {
			return nil, err
		}
		if format.suffix == ".xml" && strings.Contains(strings.ToLower(filepath.Base(path)), "junit") {
			c.warnf("%s will be KLayout's report database, not JUnit; for JUnit, end the name in .junit.xml", path)
		}
		r.formats = append(r.formats, format)
	}
	return r, nil
}

// reserve checks that a file can be written, beside the verdict that goes to standard output.
func (r *reports) reserve(path string) error {
	file, errFile := os.Stat(path)
	stdout, errStdout := os.Stdout.Stat()
	if errFile == nil && errStdout == nil && file.Mode().IsRegular() && os.SameFile(file, stdout) {
		return fmt.Errorf("cannot write %s: standard output goes there too; give each output a file of its own", path)
	}
	return r.outputs.Reserve(path)
}

// write writes each report with all the run's warnings, and puts all outputs in place.
// The layouts are those that o is of: none for a merge, and two for a diff.
func (r *reports) write(c *call, o *drc.Outcome, verdict []string, layouts ...*source) error {
	c.gatherWarnings(o, layouts...)
	o.Elapsed = time.Since(c.started)
	var checked *source
	if len(layouts) > 0 {
		checked = layouts[0]
	}
	defer r.outputs.Discard()
	for i, path := range r.paths {
		if err := r.outputs.Write(c.ctx, path, func(w io.Writer) error { return r.formats[i].write(c, w, o, checked, verdict) }); err != nil {
			return err
		}
	}
	return r.outputs.Commit(c.ctx)
}

// conclude writes the reports of a check, and only then its table and verdict, or what --format asks for.
func (c *call) conclude(r *reports, o *drc.Outcome, layouts ...*source) error {
	verdict := report.Verdict(o)
	if err := r.write(c, o, verdict, layouts...); err != nil {
		return err
	}
	if c.String("format") == "json" {
		return cmp.Or(report.WriteJSON(os.Stdout, o), c.judge(o))
	}
	if err := report.WriteTable(os.Stdout, o, report.TableOptions{DatabaseUnits: c.Bool("dbu")}); err != nil {
		return err
	}
	if len(layouts) > 0 {
		verdict = append(verdict, reuseLines(c.cache)...)
	}
	if _, err := fmt.Println(strings.Join(verdict, "\n")); err != nil {
		return err
	}
	return c.judge(o)
}

// judge returns what gives the exit status.
func (c *call) judge(o *drc.Outcome) error {
	if o.Violations() > 0 && !c.Bool("exit-zero") {
		return errFound
	}
	return nil
}
