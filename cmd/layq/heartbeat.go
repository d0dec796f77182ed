package main

import (
	"fmt"
	"sync/atomic"
	"time"
)

const heartbeatPeriod = 30 * time.Second

// A heartbeat shows that a run is alive where there is no terminal for a bar. A script's log does not: it ends before most of the work.
type heartbeat struct {
	percent atomic.Int64 // of the pass that is running, or 0
	stop    func()
}

func startHeartbeat(period time.Duration, say func(line string)) *heartbeat {
	began, ticker, stopped := time.Now(), time.NewTicker(period), make(chan struct{})
	h := &heartbeat{stop: func() { stopped <- struct{}{} }}
	go func() {
		defer ticker.Stop()
		for {
			select {
			case <-stopped:
				return
			case <-ticker.C:
				say(h.line(time.Since(began)))
			}
		}
	}()
	return h
}

func (h *heartbeat) line(elapsed time.Duration) string {
	line := fmt.Sprintf("still checking after %v", elapsed.Round(time.Second))
	if percent := h.percent.Load(); percent > 0 {
		line += fmt.Sprintf("; the rules that are running are %d%% done", percent)
	}
	return line
}

// set may be called from any goroutine. A total of 0 is unknown.
func (h *heartbeat) set(done, total int64) {
	if done >= total {
		h.percent.Store(0)
		return
	}
	h.percent.Store(100 * done / total)
}
