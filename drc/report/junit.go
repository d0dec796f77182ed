package report

import (
	"encoding/xml"
	"io"
	"strings"

	"github.com/layq/layq/drc"
	"github.com/layq/layq/internal/text"
)

// WriteJUnit writes o as one test suite with a case for each rule. Rules that
// had no input, or that the deck does not check, are skipped cases.
func WriteJUnit(w io.Writer, o *drc.Outcome) error {
	s, t, top := stream{w: w}, tallyOf(o), xmlText(o.Top)
	s.add(xml.Header + "<testsuites>\n")
	s.addf(` <testsuite name="layq %s" tests="%d" failures="%d" errors="0" skipped="%d">`+"\n",
		top, len(o.Rules)+len(o.Unchecked), t.violated, t.noInput+int64(len(o.Unchecked)))
	open := func(id, group string) {
		s.addf(`  <testcase name="%s" classname="%s">`, xmlText(id), strings.TrimSuffix(top+"."+xmlText(group), "."))
	}
	for i := range o.Rules {
		rule := &o.Rules[i]
		open(rule.ID, rule.Group)
		if rule.Count > 0 {
			s.addf(`<failure message="%s: %s">`, text.Count(rule.Count, "violation"), xmlText(rule.Description))
			for _, row := range rowsOf(rule, text.Micrometres(o.Unit)) {
				s.addf("%s\n", xmlText(row.sentence()))
			}
			s.add("</failure>")
		} else if rule.NoInput {
			s.add(`<skipped message="the layout has no input for this rule"/>`)
		}
		s.add("</testcase>\n")
	}
	for _, rule := range o.Unchecked {
		open(rule.ID, "unchecked")
		s.addf(`<skipped message="not checked by this deck: %s"/></testcase>`+"\n", xmlText(rule.Reason))
	}
	s.addf("  <system-out>%s</system-out>\n </testsuite>\n</testsuites>\n", xmlText(strings.Join(Verdict(o), " ")))
	return s.flush()
}
