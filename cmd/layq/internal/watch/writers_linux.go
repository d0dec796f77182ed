package watch

import (
	"errors"

	"golang.org/x/sys/unix"
)

// isOpenForWriting reports whether some program is known to have a file open to write it.
// Just then the system refuses a lease to read it. Closing the file gives the lease back.
func isOpenForWriting(path string) bool {
	file, err := unix.Open(path, unix.O_RDONLY|unix.O_NONBLOCK|unix.O_CLOEXEC, 0)
	if err != nil {
		return false
	}
	defer unix.Close(file)
	var system unix.Statfs_t
	if unix.Fstatfs(file, &system) != nil || system.Type == unix.NFS_SUPER_MAGIC { // which refuses leases for other reasons too
		return false
	}
	_, err = unix.FcntlInt(uintptr(file), unix.F_SETLEASE, unix.F_RDLCK)
	return errors.Is(err, unix.EAGAIN)
}
