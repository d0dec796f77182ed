//go:build !(linux || darwin || freebsd)

package engine

import "time"

var epoch = time.Now()

// threadTime stands in for a clock of the calling thread, so it counts waiting too.
func threadTime() time.Duration { return time.Since(epoch) }
