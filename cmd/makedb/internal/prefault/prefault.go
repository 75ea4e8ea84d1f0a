// Package prefault shortens the start of the program, which is mostly page
// faults, by asking at once for the memory that it is sure to need.
//
// It imports nothing, so that it is initialised before the libraries
// that would fault that memory in. Nothing but speed depends on it.
package prefault

// stackSize is what a run on a small makefile uses.
const stackSize = 24 << 10

func init() {
	mapHeap()
	growStack(0)
}

// growStack makes the stack grow in one step, while there are few frames to move.
//
//go:noinline
func growStack(i int) byte {
	var frame [stackSize]byte
	return frame[i]
}
