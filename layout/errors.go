package layout

import "github.com/layq/layq/internal/errkind"

// [errors.Is] finds these in the errors of every package of the library.
var (
	// ErrNoSuchCell says that a layout has no cell of some name, or none at all.
	ErrNoSuchCell = errkind.ErrNoSuchCell
	// ErrOutOfRange says that something would lie beyond the range of coordinates, which is 32 bits, and 31 in checks and booleans.
	ErrOutOfRange = errkind.ErrOutOfRange
)
