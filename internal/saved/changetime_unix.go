//go:build unix

package saved

import "golang.org/x/sys/unix"

// changeTime returns when the system last changed a file or its attributes, in
// nanoseconds since 1970, or 0. Unlike the modification time, no tool can set it.
func changeTime(path string) int64 {
	var stat unix.Stat_t
	if unix.Stat(path, &stat) != nil {
		return 0
	}
	return stat.Ctim.Nano()
}
