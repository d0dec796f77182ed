package script

import (
	"os"
	"time"

	"golang.org/x/sys/unix"
)

// An eagerPipe keeps trying to read for a moment before it sleeps. A script makes thousands of
// requests in quick succession, and waking a core takes longer than most of them do.
type eagerPipe struct{ *os.File }

func (p eagerPipe) Read(into []byte) (n int, err error) {
	const moment = 200 * time.Microsecond
	if raw, err := p.SyscallConn(); err == nil {
		_ = raw.Control(func(fd uintptr) { // the plain read reports any error
			for start := time.Now(); n <= 0 && time.Since(start) < moment; {
				_, _, _ = unix.RawSyscall(unix.SYS_SCHED_YIELD, 0, 0, 0) // Ruby may be waiting for this very core
				n, _ = unix.Read(int(fd), into)
			}
		})
	}
	if n > 0 {
		return n, nil
	}
	return p.File.Read(into)
}
