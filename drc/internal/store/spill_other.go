//go:build !unix

package store

// Spill leaves the layer in memory: here the system's own paging must do.
func (l *Layer) Spill() error { return nil }
