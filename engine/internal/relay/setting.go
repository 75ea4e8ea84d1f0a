package relay

import (
	"fmt"
	"os"
	"syscall"

	"github.com/makedb/makedb/engine/internal/proc"
)

// Setting describes what this process's children inherit, beyond all that a
// Request hands over. A sub-make whose setting is not the session's would run
// differently there. No file may be created during the call.
func Setting() string {
	priority, _ := syscall.Getpriority(syscall.PRIO_PROCESS, 0) // a process may always ask about itself
	mounts, _ := os.Readlink("/proc/self/ns/mnt")               // only Linux has these
	network, _ := os.Readlink("/proc/self/ns/net")
	text := fmt.Sprint(proc.Umask(), priority, os.Geteuid(), os.Getegid(), mounts, network)
	for _, resource := range []int{syscall.RLIMIT_AS, syscall.RLIMIT_CORE, syscall.RLIMIT_CPU, syscall.RLIMIT_DATA, syscall.RLIMIT_FSIZE, syscall.RLIMIT_STACK} {
		var limit syscall.Rlimit
		if syscall.Getrlimit(resource, &limit) == nil {
			text += fmt.Sprint(limit)
		}
	}
	return text
}
