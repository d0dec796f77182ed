package layq

import "github.com/layq/layq/internal/errkind"

// [errors.Is] finds these in the errors of [Open], [Read] and the readers of each format.
var (
	// ErrUnknownFormat says that a file is not GDSII, OASIS or a saved index that this release reads.
	ErrUnknownFormat = errkind.ErrUnknownFormat
	// ErrDamaged says that a file is empty, was cut short, or holds bytes that no sound file does.
	// A saved index is loaded as it is used, so a query of one may return it too.
	ErrDamaged = errkind.ErrDamaged
)
