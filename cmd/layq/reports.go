package main

import (
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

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
		&cli.StringSliceFlag{Name: "report", Usage: "write `FILE`: .lyrdb or .xml for KLayout, .json, .junit.xml or .html; may repeat", TakesFile: true},
		switchFlag("exit-zero", "exit with 0, not 1, when something is found"))
}

// reports are the files that --report asks for.
type reports struct {
	paths   []string
	formats []reportFormat
	inputs  []string
}

// planReports finds what would keep a report from being written, before the long work begins.
func (c *call) planReports(inputs ...string) (*reports, error) {
	r := &reports{paths: c.StringSlice("report"), inputs: append(slices.Clone(inputs), c.String("lyp"))}
	for _, path := range r.paths {
		if err := atomicfile.Check(path, r.inputs...); err != nil {
			return nil, err
		}
		format, err := reportFormatOf(path)
		if err != nil {
			return nil, err
		}
		r.formats = append(r.formats, format)
	}
	return r, nil
}

// write prints o's warnings, and writes each report. The layouts' own warnings, which
// were printed on reading, join them there: a missing cell bears on a clean verdict.
func (r *reports) write(c *call, o *drc.Outcome, checked *source, verdict []string) error {
	for _, warning := range o.Warnings {
		notef("warning: %s", warning)
	}
	o.Warnings = slices.Concat(c.layoutWarnings, o.Warnings)
	for i, path := range r.paths {
		fill := func(w io.Writer) error { return r.formats[i].write(c, w, o, checked, verdict) }
		if err := atomicfile.Write(c.ctx, path, fill, r.inputs...); err != nil {
			return err
		}
	}
	return nil
}

// conclude writes the reports of a check, and only then its table and verdict.
func (c *call) conclude(r *reports, o *drc.Outcome, checked *source) error {
	verdict := report.Verdict(o)
	if err := r.write(c, o, checked, verdict); err != nil {
		return err
	}
	if err := report.WriteTable(os.Stdout, o, report.TableOptions{DatabaseUnits: c.Bool("dbu")}); err != nil {
		return err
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
