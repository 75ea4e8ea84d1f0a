package proc

import (
	"iter"
	"os"
	"syscall"
)

// Ancestors yields the IDs of this process's parent, its parent, and so on.
func Ancestors() iter.Seq[int] {
	return func(yield func(int) bool) {
		pid := os.Getppid()
		for pid > 0 && yield(pid) {
			pid = parentOf(pid)
		}
	}
}

// Umask returns this process's mask. No file may be created meanwhile.
func Umask() int {
	mask := syscall.Umask(0o077)
	syscall.Umask(mask)
	return mask
}

// StartedBySelf reports whether an ancestor runs the same program as this process.
func StartedBySelf() bool {
	for pid := range Ancestors() {
		if sameProgram(pid) {
			return true
		}
	}
	return false
}
