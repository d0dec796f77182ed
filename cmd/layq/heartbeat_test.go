package main

import (
	"slices"
	"testing"
	"testing/synctest"
	"time"
)

func TestAHeartbeatSaysHowFarARunIs(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var lines []string
		beat := startHeartbeat(time.Minute, func(line string) { lines = append(lines, line) })
		time.Sleep(90 * time.Second)
		beat.set(1, 4)
		time.Sleep(time.Minute)
		beat.stop()
		want := []string{"still checking after 1m0s", "still checking after 2m0s; the rules that are running are 25% done"}
		if !slices.Equal(lines, want) {
			t.Errorf("got %q", lines)
		}
	})
}
