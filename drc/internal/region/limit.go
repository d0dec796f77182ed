package region

import "fmt"

// mostCrossings bounds how often the edges of one frame may cross, besides a few
// times for each edge. The crossings of n shapes can number n², and fill the memory.
const mostCrossings = 4 << 20

// ErrTooManyCrossings is the value of the panic that ends work on a frame whose edges cross too often.
var ErrTooManyCrossings = fmt.Errorf("the shapes around one tile cross each other over %d times; choose smaller tiles, or "+
	"merge them in the layout", mostCrossings)

// checkCrossings panics if some edges have made too many crossings.
func checkCrossings(crossings, edges int) {
	if crossings > mostCrossings+32*edges {
		panic(ErrTooManyCrossings)
	}
}
