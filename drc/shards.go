package drc

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/layq/layq/drc/internal/tiling"
)

// jobName digests all that decides which shard finds which marker. It ends with how many markers are kept.
func (r *run) jobName() string {
	digest := sha256.New()
	write := func(values ...any) { _, _ = fmt.Fprintln(digest, values...) }
	write(tiling.Version, r.job.Within, r.Shard.Count, r.session.Tiles(), r.WaiveCells, r.outcome.Unset)
	for _, top := range r.tops {
		write(top.Name, top.Layout.Fingerprint())
	}
	for i, result := range r.results {
		write(result.Digest())
		for _, out := range r.outputs[i] {
			write(out.rule, out.Required)
		}
	}
	for _, rule := range r.rules {
		write(strconv.Quote(rule.ID))
		for _, m := range r.Waive[rule.ID] {
			write(m.Kind, m.Points, m.Holes, strconv.Quote(m.Text), m.EveryCopy, strconv.Quote(m.Cell), m.InCell, m.Orientation, m.Values)
		}
	}
	return fmt.Sprintf("%x-%d", digest.Sum(nil)[:16], r.MaxMarkers)
}

// Merge joins the outcomes of all shards of one run. It refuses parts that are missing, doubled or foreign.
func Merge(parts ...*Outcome) (*Outcome, error) {
	if err := checkParts(parts); err != nil {
		return nil, err
	}
	whole := *parts[0]
	most, err := strconv.Atoi(whole.Job[strings.LastIndex(whole.Job, "-")+1:])
	if err != nil || most < 1 {
		return nil, fmt.Errorf("the shards' job, %q, is not one that a run names", whole.Job)
	}
	whole.Shard, whole.Job, whole.Rules = Shard{}, "", slices.Clone(whole.Rules)
	for i := range whole.Rules {
		sum := &whole.Rules[i]
		sum.Markers = slices.Clone(sum.Markers)
		for _, part := range parts[1:] {
			rule := &part.Rules[i]
			sum.Count, sum.Waived, sum.Markers = sum.Count+rule.Count, sum.Waived+rule.Waived, append(sum.Markers, rule.Markers...)
			sum.WaivedMarkers = slices.Concat(sum.WaivedMarkers, rule.WaivedMarkers)
			if sum.Layers == nil {
				sum.Layers = rule.Layers
			}
		}
	}
	(&keeper{rules: whole.Rules, most: most}).trim()
	keepNetsOfWhole(whole.Rules)
	return &whole, nil
}

func checkParts(parts []*Outcome) error {
	if len(parts) == 0 || slices.Contains(parts, nil) {
		return errors.New("there are no shards to merge")
	}
	first, seen := parts[0], map[int]bool{}
	for i, part := range parts {
		sameRules := slices.EqualFunc(part.Rules, first.Rules, func(a, b RuleOutcome) bool { return a.ID == b.ID })
		switch s := part.Shard; {
		case s.Index < 1 || s.Index > s.Count:
			return fmt.Errorf("part %d is not a shard", i+1)
		case part.Job != first.Job || s.Count != first.Shard.Count || !sameRules:
			return fmt.Errorf("shards %d and %d are from different layouts, decks or options", first.Shard.Index, s.Index)
		case seen[s.Index]:
			return fmt.Errorf("shard %d of %d is given twice", s.Index, s.Count)
		}
		seen[part.Shard.Index] = true
	}
	const mostNamed = 10
	var missing []string
	for i := 1; i <= first.Shard.Count && len(missing) < mostNamed; i++ {
		if !seen[i] {
			missing = append(missing, strconv.Itoa(i))
		}
	}
	if lacking := first.Shard.Count - len(parts); lacking > len(missing) {
		missing = append(missing, fmt.Sprintf("and %d more", lacking-len(missing)))
	}
	if len(missing) > 0 {
		return fmt.Errorf("of %d shards, these are missing: %s", first.Shard.Count, strings.Join(missing, ", "))
	}
	return nil
}
