package report

import (
	"encoding/xml"
	"io"
	"strings"

	"github.com/layq/layq/drc"
	"github.com/layq/layq/drc/internal/lyrdb"
	"github.com/layq/layq/internal/text"
)

// WriteJUnit writes o as one test suite with a case for each rule. Rules that
// had no input, or that the deck does not check, are skipped cases. Rules are
// computed together, so those that ran share o.Elapsed equally.
func WriteJUnit(w io.Writer, o *drc.Outcome) error {
	s, t, top := stream{w: w}, tallyOf(o), xmlText(o.Top)
	seconds := o.Elapsed.Seconds()
	s.addf(xml.Header+`<testsuites time="%.3f">`+"\n", seconds)
	s.addf(` <testsuite name="layq %s" tests="%d" failures="%d" errors="0" skipped="%d" time="%.3f">`+"\n",
		top, len(o.Rules)+len(o.Unchecked), t.violated, t.noInput+int64(len(o.Unchecked)), seconds)
	open := func(id, group string, ran bool) {
		share := 0.0
		if ran {
			share = seconds / float64(int64(len(o.Rules))-t.noInput)
		}
		s.addf(`  <testcase name="%s" classname="%s" time="%.3f">`, xmlText(id), strings.TrimSuffix(top+"."+xmlText(group), "."), share)
	}
	for i := range o.Rules {
		rule := &o.Rules[i]
		open(rule.ID, rule.Group, !rule.NoInput)
		if rule.Count > 0 {
			s.addf(`<failure message="%s: %s">`, text.Count(rule.Count, "violation"), xmlText(rule.Description))
			for _, row := range rowsOf(rule, o.Top, text.Micrometres(o.Unit)) {
				s.addf("%s\n", xmlText(row.sentence()))
			}
			if rule.Source != "" {
				s.addf("The rule is at %s.\n", xmlText(rule.Source))
			}
			s.add("</failure>")
		} else if rule.NoInput {
			s.add(`<skipped message="the layout has no input for this rule"/>`)
		}
		s.add("</testcase>\n")
	}
	for _, rule := range o.Unchecked {
		open(rule.ID, "unchecked", false)
		s.addf(`<skipped message="not checked by this deck: %s"/></testcase>`+"\n", xmlText(rule.Reason))
	}
	s.addf("  <system-out>%s</system-out>\n  <system-err>", xmlText(strings.Join(Verdict(o), " ")))
	for _, line := range warningLines(o) {
		s.add(xmlText(line) + "\n")
	}
	s.add("</system-err>\n </testsuite>\n</testsuites>\n")
	return s.flush()
}

// xmlText escapes one line for an element or a double-quoted attribute.
func xmlText(s string) string {
	return strings.ReplaceAll(string(lyrdb.AppendEscaped(nil, text.Terminal(s))), `"`, "&quot;")
}
