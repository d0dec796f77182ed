package front

import (
	"errors"
	"slices"
	"strings"

	"github.com/layq/layq/drc/internal/op"
	"github.com/layq/layq/internal/text"
)

// InputParams narrow or widen what is read from a layer of the layout.
var InputParams = []op.Param{
	{Name: "without_cells", Type: op.Value, Optional: true},
	{Name: "only_cells", Type: op.Value, Optional: true},
	op.Option("properties", op.Flag),
}

// extendInput returns an input with some of [InputParams] added.
func extendInput(e *op.Expr, given Given) (*op.Expr, error) {
	args, err := deck.bind("layer", InputParams, 0, given, nil)
	if err != nil {
		return nil, err
	}
	from, layers := e.Reads()
	only, narrowed := args["only_cells"].([]string)
	without, _ := args["without_cells"].([]string)
	if narrowed && len(only) == 0 {
		return nil, errors.New("only_cells is empty, so nothing would be read")
	}
	from.Cells = slices.Concat(CellRules(only, true), from.Cells, CellRules(without, false))
	from.OffAtTop, from.Props = from.OffAtTop || narrowed, from.Props || args["properties"] == true
	return op.Input(from, e.Kind, layers...), nil
}

// CellRules returns the rules that turn reading on or off in the cells that fit some globs.
func CellRules(globs []string, on bool) (rules []op.CellRule) {
	for _, glob := range globs {
		rules = append(rules, op.CellRule{Pattern: text.Matcher(glob), On: on})
	}
	return rules
}

func (Dialect) globs(value any) (any, bool) {
	list, fits := value.([]any)
	patterns := make([]string, len(list))
	for i, item := range list {
		patterns[i], _ = item.(string)
		fits = fits && patterns[i] != "" && !strings.Contains(patterns[i], "\n")
	}
	return patterns, fits
}
