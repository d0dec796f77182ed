package flat

import "testing"

func TestValuesDoNotRunTogether(t *testing.T) {
	seen := map[Hash][]any{}
	for _, values := range [][]any{
		{1, "12/0"}, {11, "2/0"}, {"1", "12/0"}, {"11", "2/0"}, {"112/0"}, {1}, {1.0}, {int64(1)}, {true}, {nil}, {}, {new(1)},
		{[]int{1}, []int{2, 3}}, {[]int{1, 2}, []int{3}}, {map[any]any{1: 2}}, {map[any]any{2: 1}}, {map[any]any{1: "2"}},
	} {
		h := HashOfValues(values...)
		if other, is := seen[h]; is || h != HashOfValues(values...) {
			t.Errorf("%#v is taken for %#v", values, other)
		}
		seen[h] = values
	}
}
