package layout

import "testing"

// UseTilesOf has wiring cut into tiles of about so many shapes, until the test ends.
func UseTilesOf(t *testing.T, shapes uint64) {
	usual := usualTile
	usualTile = shapes
	t.Cleanup(func() { usualTile = usual })
}
