package prefault

// heapSize is what a run on a small makefile uses.
const heapSize = 912 << 10

// edge is of a size that nothing has had yet, so it lies where the heap grows.
var edge *[9 << 10]byte

func mapHeap() {
	edge = new([9 << 10]byte)
	go populate(&edge[0], heapSize) // another core has nothing to do yet
}

// populate maps size bytes from the page that holds at, and changes none. An old
// kernel refuses, and then nothing is lost. It is in assembly because importing
// syscall would put this package after a dozen others.
func populate(at *byte, size uintptr)
