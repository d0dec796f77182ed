//go:build !linux

package watch

// isOpenForWriting cannot tell here, so only a pause in the writing ends a save.
func isOpenForWriting(string) bool { return false }
