package hugepage

import "golang.org/x/sys/unix"

// advise changes no contents, so it may fail, and may cover memory that is not ours.
func advise(start, end uintptr) {
	_, _, _ = unix.RawSyscall(unix.SYS_MADVISE, start, end-start, unix.MADV_HUGEPAGE)
}
