package main

import (
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
)

// Most of what a run allocates stays in use, so Go's default of collecting at
// 4 MB and at each doubling often finds nothing. Instead the heap may grow until
// it can be expected to hold this much garbage, or a third of what is live.
const (
	tolerated = 24 << 20
	firstGoal = 4 << 20 // the runtime's least goal, which the percentage scales
)

func tuneCollector() {
	if os.Getenv("GOGC") == "" {
		debug.SetGCPercent(100 * tolerated / firstGoal)
		heap{}.watch()
	}
}

// A heap is the state after a collection, in bytes.
type heap struct{ live, allocated float64 }

// watch sets the percentage anew after the next collection.
func (h heap) watch() {
	runtime.AddCleanup(new([32]byte), func(before heap) {
		samples := []metrics.Sample{{Name: "/gc/heap/live:bytes"}, {Name: "/gc/heap/allocs:bytes"}}
		metrics.Read(samples)
		now := heap{float64(samples[0].Value.Uint64()), float64(samples[1].Value.Uint64())}
		debug.SetGCPercent(now.percent(before))
		now.watch()
	}, h)
}

func (h heap) percent(before heap) int {
	const leastShare = 0.25 // the next phase may make more garbage than the last
	garbageShare := max(leastShare, 1-(h.live-before.live)/max(1, h.allocated-before.allocated))
	growth := max(tolerated, h.live/3/garbageShare)
	return int(100 * growth / max(h.live, firstGoal))
}
