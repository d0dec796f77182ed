package drc

import "github.com/layq/layq/drc/internal/op"

// A CheckOption changes a distance check. [EdgePairs.Using] takes the rarer options.
type CheckOption uint8

// The metric is the zone in front of an edge. A pair is shielded, and dropped,
// when one other edge runs between its two edges from end to end. A check of edges is never shielded.
const (
	Euclidean  CheckOption = iota // the default: depth d, with a quarter disc at each end
	Projection                    // depth d, and no longer than the edge
	Square                        // depth d, and longer than the edge by d at each end
	Unshielded                    // keep shielded pairs
)

func withCheckOptions(args op.Args, options []CheckOption) op.Args {
	for _, option := range options {
		switch option {
		case Euclidean:
			delete(args, "metric")
		case Projection:
			args["metric"] = "projection"
		case Square:
			args["metric"] = "square"
		case Unshielded:
			args["shielding"] = "transparent"
		}
	}
	return args
}
