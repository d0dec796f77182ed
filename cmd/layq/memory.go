package main

import (
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
)

// paceCollection lets the heap grow by 32 MB or by a quarter between collections, whichever is more. So a
// short command needs none, and a long one does not double its memory. They are cheap, as geometry has no pointers.
func paceCollection() {
	const leastGrowth, leastPercent, mostPercent = 32 << 20, 25, 800
	if os.Getenv("GOGC") != "" {
		return
	}
	var pace func(struct{})
	pace = func(struct{}) {
		live := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
		metrics.Read(live)
		debug.SetGCPercent(int(min(max(100*leastGrowth/max(live[0].Value.Uint64(), 1), leastPercent), mostPercent)))
		runtime.AddCleanup(new([32]byte), pace, struct{}{})
	}
	debug.SetGCPercent(mostPercent)
	runtime.AddCleanup(new([32]byte), pace, struct{}{})
}
