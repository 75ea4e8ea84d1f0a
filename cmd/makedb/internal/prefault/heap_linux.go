package prefault

import (
	"syscall"
	"unsafe"
)

// heapSize is what a run on a small makefile uses.
const heapSize = 720 << 10

// edge is of a size that nothing has had yet, so it lies where the heap grows.
var edge *[9 << 10]byte

// mapHeap changes no byte. An old kernel refuses it, and then nothing is lost.
func mapHeap() {
	const populateWrite = 23 // MADV_POPULATE_WRITE
	edge = new([9 << 10]byte)
	page := uintptr(unsafe.Pointer(edge)) &^ uintptr(syscall.Getpagesize()-1)
	_, _, _ = syscall.RawSyscall(syscall.SYS_MADVISE, page, heapSize, populateWrite)
}
