package engine

import (
	"fmt"
	"path"
	"runtime"
	"strings"
)

// Lost aborts a pass in which two frames disagree, which the kernels' contract rules out.
func Lost() {
	_, file, line, _ := runtime.Caller(1)
	Abort(fmt.Errorf("internal error at %s:%d: a shape was lost between tiles; please report this, and try another tile size", path.Base(file), line))
}

// panicPlace returns the line that panicked. It is for a deferred function that has recovered.
func panicPlace() string {
	var counters [16]uintptr
	for frames := runtime.CallersFrames(counters[:runtime.Callers(3, counters[:])]); ; {
		frame, more := frames.Next()
		if !strings.HasPrefix(frame.Function, "runtime.") || !more {
			return fmt.Sprintf("%s:%d", path.Base(frame.File), frame.Line)
		}
	}
}
