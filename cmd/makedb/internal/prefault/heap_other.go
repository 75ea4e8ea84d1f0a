//go:build !linux || !amd64

package prefault

// mapHeap needs a call that only Linux has, and is of measured use only on amd64.
func mapHeap() {}
