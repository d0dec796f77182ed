package engine

import (
	"fmt"
	"path"
	"runtime"
	"strings"

	"github.com/layq/layq/drc/internal/region"
)

// Lost aborts a pass in which two frames disagree, which the kernels' contract rules out.
func Lost() {
	_, file, line, _ := runtime.Caller(1)
	Abort(fmt.Errorf("internal error at %s:%d: a shape was lost between tiles; please report this, and try another tile size",
		path.Base(file), line))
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

// An abort unwinds a goroutine that cannot go on.
type abort struct{ error }

// Abort ends the pass with an error. It does not return. Only kernels may call it.
func Abort(err error) { panic(abort{err}) }

// Recover turns a panic into an error, when it is deferred. A fault in the engine must never pass for a clean run.
func Recover(err *error) {
	switch cause := recover().(type) {
	case nil:
	case abort:
		*err = cause.error
	default:
		if cause == any(region.ErrTooManyCrossings) {
			*err = region.ErrTooManyCrossings
		} else {
			*err = fmt.Errorf("internal error in %s: %v; please report this, with the layout if you can", panicPlace(), cause)
		}
	}
}
