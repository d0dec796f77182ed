package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"strconv"

	"github.com/KimMachineGun/automemlimit/memlimit"
)

// errNoRoom ends a command whose memory cannot be kept within its cap.
var errNoRoom = errors.New("out of memory")

// capMemory sets the runtime's memory limit, to which the checker fits what it keeps. The cap is the
// gigabytes that a setting gives, or if that is empty, most of what the cgroup or else the machine allows.
func capMemory(setting, gigabytes string) error {
	if gigabytes == "" {
		_, err := memlimit.Set(memlimit.WithRatio(0.8), memlimit.WithProvider(memlimit.ApplyFallback(memlimit.FromCgroup, memlimit.FromSystem)))
		return err
	}
	limit, err := bytesOf(setting, gigabytes)
	if err == nil {
		debug.SetMemoryLimit(limit)
	}
	return err
}

func bytesOf(setting, gigabytes string) (int64, error) {
	number, err := strconv.ParseFloat(gigabytes, 64)
	if err != nil || !(number > 0 && number < 1e9) {
		return 0, fmt.Errorf("%s is a number of gigabytes above 0, such as 20 or 0.5, not %q", setting, gigabytes)
	}
	return max(int64(number*(1<<30)), 1), nil
}

// watchMemory paces the collector, and ends the command once what it cannot let go of fills the cap.
//
// The heap may double between collections, but grows by at least 32 MB, and by no more than 160 MB or a quarter,
// whichever is more. So a short command needs none, and a long one does not double its memory. They are cheap, as geometry has no pointers.
func watchMemory(stop context.CancelCauseFunc) {
	const leastGrowth, mostGrowth, mostPercent = 32 << 20, 160 << 20, 800
	pace := func(percent uint64) {
		if os.Getenv("GOGC") == "" {
			debug.SetGCPercent(int(min(percent, mostPercent)))
		}
	}
	var collected func(struct{})
	collected = func(struct{}) {
		live := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
		metrics.Read(live)
		heap := max(live[0].Value.Uint64(), 1)
		if limit := debug.SetMemoryLimit(-1); heap > uint64(limit) {
			stop(fmt.Errorf("%w: this needs more than %.3g GB; allow more with --memory or LAYQ_MEMORY, or use fewer threads",
				errNoRoom, float64(limit)/(1<<30)))
		}
		pace(100 * max(leastGrowth, min(heap, mostGrowth), heap/4) / heap)
		runtime.AddCleanup(new([32]byte), collected, struct{}{})
	}
	pace(mostPercent)
	runtime.AddCleanup(new([32]byte), collected, struct{}{})
}
