//go:build !linux

package proc

import (
	"os/signal"
	"syscall"
)

// holdSIGTTOU lets this process claim the terminal from the background.
func holdSIGTTOU() (release func()) {
	signal.Ignore(syscall.SIGTTOU)
	return func() { signal.Reset(syscall.SIGTTOU) }
}
