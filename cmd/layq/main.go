// Layq answers region queries on chip layouts and checks their design rules.
// Run "layq help" for its commands.
//
// Each command has a file, which registers a [command] and does its work through a [call].
package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"runtime"
	"sync/atomic"
	"syscall"
	"time"

	"github.com/layq/layq/internal/text"
)

const (
	exitClean  = 0
	exitFound  = 1
	exitFailed = 2
)

// errFound ends a command that has reported violations or differences.
var errFound = errors.New("violations or differences were found")

// patience is how long an interrupted command has to clean up.
const patience = 5 * time.Second

func main() {
	// Without this a closed pipe would kill the process before it could clean up.
	signal.Notify(make(chan os.Signal, 1), syscall.SIGPIPE)
	ctx := interruptible()
	if args, inItsPlace := klayoutArgs(os.Args); inItsPlace {
		os.Exit(runAsKLayout(ctx, args))
	}
	os.Exit(exitStatus(causeOf(ctx, run(ctx, os.Args[1:]))))
}

// causeOf returns why a command that has failed was stopped, if that was for want of memory. Else it returns the command's error.
func causeOf(ctx context.Context, err error) error {
	if cause := context.Cause(ctx); err != nil && !errors.Is(err, errFound) && errors.Is(cause, errNoRoom) {
		return cause
	}
	return err
}

// mustFinish is set while an interrupted command must be given more time than patience allows.
var mustFinish atomic.Bool

// interruptible returns a context that Ctrl-C, SIGTERM, a closed terminal or a lack of memory ends.
// A second Ctrl-C, or a command that does not stop, ends the process.
func interruptible() context.Context {
	ctx, cancel := context.WithCancelCause(context.Background())
	watchMemory(cancel)
	signals := make(chan os.Signal, 2)
	signal.Notify(signals, os.Interrupt, syscall.SIGTERM)
	if !signal.Ignored(syscall.SIGHUP) { // as it is under nohup
		signal.Notify(signals, syscall.SIGHUP)
	}
	go func() {
		select {
		case <-signals:
			cancel(nil)
		case <-ctx.Done():
		}
		// The other signals often come twice, from a shell and from the system.
		for deadline, waiting := time.Tick(patience), true; waiting; {
			select {
			case next := <-signals:
				waiting = next != os.Interrupt
			case <-deadline:
				waiting = mustFinish.Load()
			}
		}
		os.Exit(exitStatus(context.Cause(ctx)))
	}()
	return ctx
}

// exitStatus reports err in one line, if it needs reporting.
func exitStatus(err error) int {
	switch {
	case err == nil:
		return exitClean
	case errors.Is(err, errFound):
		return exitFound
	case errors.Is(err, context.Canceled):
		notef("interrupted")
	case !isClosedPipe(err):
		notef("%v", err)
	}
	return exitFailed
}

func isClosedPipe(err error) bool {
	const brokenPipe, closingPipe = syscall.Errno(109), syscall.Errno(232)
	return errors.Is(err, syscall.EPIPE) || runtime.GOOS == "windows" && (errors.Is(err, brokenPipe) || errors.Is(err, closingPipe))
}

// notef writes one line to standard error, free of control codes.
func notef(format string, args ...any) {
	fmt.Fprintln(os.Stderr, "layq:", text.Terminal(fmt.Sprintf(format, args...)))
}
