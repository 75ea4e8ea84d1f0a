package main

import (
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
)

// Nearly all that a run allocates stays in use, so Go's default of collecting
// at 4 MB and at each doubling finds little at first, and leaves too much
// slack later. The heap may instead grow by headroom, or by a third.
const (
	headroom     = 24 << 20
	leastPercent = 35
)

func tuneCollector() {
	if os.Getenv("GOGC") == "" {
		const firstGoal = 4 << 20 // the runtime scales it by the percentage too
		debug.SetGCPercent(100 * headroom / firstGoal)
		afterCollection()
	}
}

// afterCollection sets the percentage anew each time the live heap is known.
func afterCollection() {
	runtime.AddCleanup(new([32]byte), func(struct{}) {
		live := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
		metrics.Read(live)
		debug.SetGCPercent(max(leastPercent, int(100*headroom/max(live[0].Value.Uint64(), 4<<20))))
		afterCollection()
	}, struct{}{})
}
