package proc

import (
	"runtime"

	"golang.org/x/sys/unix"
)

// holdSIGTTOU lets this goroutine claim the terminal from the background.
func holdSIGTTOU() (release func()) {
	runtime.LockOSThread()
	var set, old unix.Sigset_t
	set.Val[0] = 1 << (unix.SIGTTOU - 1)
	_ = unix.PthreadSigmask(unix.SIG_BLOCK, &set, &old) // fails only on a bad argument
	return func() {
		_ = unix.PthreadSigmask(unix.SIG_SETMASK, &old, nil)
		runtime.UnlockOSThread()
	}
}
