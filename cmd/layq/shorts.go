package main

import (
	"errors"
	"fmt"
	"os"
	"strings"

	"github.com/layq/layq"
	"github.com/layq/layq/drc"
	"github.com/layq/layq/internal/text"
	"github.com/layq/layq/layout"
)

func init() {
	register(command{
		name: "shorts", args: "FILE", summary: "check the top cell's labels against its wiring",
		details: "A short is a net that has labels of different text. It is listed with the fewest\n" +
			"shapes that lead from one to another. An open is one text on nets that do not\n" +
			"meet. The exit status is 1 if there is a short. sky130, gf180mcu and sg13g2 need\nno --stack.",
		examples: []string{"layq shorts chip.gds", "layq shorts chip.gds --report shorts.html", "layq shorts chip.gds --stack 10/0,11/0,12/0"},
		flags:    withVerdictFlags(stackFlag(), formatFlag("text", "jsonl"), indexFlag(), topFlag(), lypFlag(), dbuFlag(), threadsFlag()),
		run:      runShorts,
	})
}

func runShorts(c *call) error {
	if err := c.wantArgs(1); err != nil {
		return err
	}
	reports, err := c.planReports(c.args...)
	if err != nil {
		return err
	}
	s, err := c.open(c.args[0], layq.Layers(nil))
	if err != nil {
		return err
	}
	check, err := c.findShorts(s)
	if err != nil {
		return err
	}
	verdict := shortsVerdict(s, check)
	if reports.paths != nil {
		outcome, err := drc.OutcomeOfShorts(c.ctx, s.top, check)
		if err == nil {
			err = reports.write(c, outcome, []string{verdict}, s)
		}
		if err != nil {
			return err
		}
	}
	w := newRowWriter(s, c.String("format"))
	w.wiringCheck(check, verdict)
	if _, err := os.Stdout.Write(w.buffer); err != nil {
		return err
	}
	if len(check.Shorts) > 0 && !c.Bool("exit-zero") {
		return errFound
	}
	return nil
}

// findShorts refuses a cell in which no label names a net, since that would pass for one with no shorts.
func (c *call) findShorts(s *source) (*layout.WiringCheck, error) {
	stack, err := c.neededStack(s)
	if err != nil {
		return nil, err
	}
	check, err := s.top.Shorts(c.ctx, stack)
	if err == nil && check.Nets == 0 {
		err = errors.New("nothing was checked: no label of the top cell stands on a conductor that has the label's layer number")
	}
	if err != nil {
		return nil, s.blame(err)
	}
	if len(check.Loose) > 0 {
		first := check.Loose[0]
		s.warnf("no conductor lies under %s, such as %q on layer %v at %s %s", text.Count(len(check.Loose), "label"),
			first.Text, first.Layer, s.scale.AppendPoint(nil, first.At, ' '), s.unit)
	}
	return check, nil
}

func shortsVerdict(s *source, check *layout.WiringCheck) string {
	found := fmt.Sprintf("Failed: %s and %s", text.Count(len(check.Shorts), "short"), text.Count(len(check.Opens), "open"))
	switch {
	case len(check.Shorts)+len(check.Opens) == 0:
		found = "Clean: no shorts and no opens"
	case len(check.Shorts) == 0:
		found = "No shorts, but " + text.Count(len(check.Opens), "open")
	}
	return fmt.Sprintf("%s in %s, which has %s on %s.", found, text.Terminal(s.top.Name()),
		text.Count(check.Placed, "label"), text.Count(check.Nets, "net"))
}

// wiringCheck adds the shorts and the opens, and in text the verdict.
func (w *rowWriter) wiringCheck(check *layout.WiringCheck, verdict string) {
	for i := range check.Shorts {
		w.short(&check.Shorts[i])
	}
	for _, open := range check.Opens {
		if w.format == "jsonl" {
			w.write(`{"kind":"open","labels":`, w.list([]string{open.Text}))
			w.places(open.Labels...)
			w.end()
			continue
		}
		w.write("open: ", w.quote(open.Text), " is on ", text.Count(len(open.Labels), "net"), " that do not meet\n")
		for i := range open.Labels {
			w.indentedLabel(&open.Labels[i])
		}
		w.end()
	}
	if w.format == "text" {
		w.write(verdict, "\n")
	}
}

func (w *rowWriter) short(short *layout.Short) {
	if w.format == "jsonl" {
		w.write(`{"kind":"short","labels":`, w.list(short.Texts))
		w.places(short.From, short.To)
		for i := range short.Path {
			w.separate(i, `,"path":[`)
			w.shape(1, &short.Path[i])
			w.write("}")
		}
		w.write("]")
		w.end()
		return
	}
	w.write("short: ", w.quote(strings.Join(short.Texts, ", ")), " are on one net, joined by ", text.Count(len(short.Path), "shape"), "\n")
	w.indentedLabel(&short.From)
	for i := range short.Path {
		s := &short.Path[i]
		w.buffer = fmt.Appendf(w.buffer, "  %s  %-7s  %s  %s\n", w.layers.get(s.Layer), s.Kind, w.cells.get(s.Cell),
			w.scale.AppendRect(nil, s.Bounds, ' '))
	}
	w.indentedLabel(&short.To)
	w.end()
}

func (w *rowWriter) indentedLabel(l *layout.Label) {
	w.buffer = fmt.Appendf(w.buffer, "  %s  label    %-16s  %s\n", w.layers.get(l.Layer), w.quote(l.Text), w.scale.AppendPoint(nil, l.At, ' '))
}

// places adds some labels, each as a row of JSON.
func (w *rowWriter) places(labels ...layout.Label) {
	for i := range labels {
		w.separate(i, `,"places":[`)
		w.label(&labels[i])
		w.write("}")
	}
	w.write("]")
}

// separate adds what stands before element i of a list in JSON.
func (w *rowWriter) separate(i int, opening string) {
	if i > 0 {
		opening = ","
	}
	w.write(opening)
}
