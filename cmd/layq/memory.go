package main

import (
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
)

// paceCollection lets the heap double between collections, but grow by at least 32 MB, and by no more than 160 MB or a quarter,
// whichever is more. So a short command needs none, and a long one does not double its memory. They are cheap, as geometry has no pointers.
func paceCollection() {
	const leastGrowth, mostGrowth, mostPercent = 32 << 20, 160 << 20, 800
	if os.Getenv("GOGC") != "" {
		return
	}
	var pace func(struct{})
	pace = func(struct{}) {
		live := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
		metrics.Read(live)
		heap := max(live[0].Value.Uint64(), 1)
		growth := max(leastGrowth, min(heap, mostGrowth), heap/4)
		debug.SetGCPercent(int(min(100*growth/heap, mostPercent)))
		runtime.AddCleanup(new([32]byte), pace, struct{}{})
	}
	debug.SetGCPercent(mostPercent)
	runtime.AddCleanup(new([32]byte), pace, struct{}{})
}
