//go:build !linux

package prefault

// mapHeap needs a call that only Linux has.
func mapHeap() {}
