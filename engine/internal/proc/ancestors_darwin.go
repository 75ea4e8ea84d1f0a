package proc

import (
	"os"

	"golang.org/x/sys/unix"
)

// parentOf returns 0 if it cannot be told.
func parentOf(pid int) int {
	info, err := unix.SysctlKinfoProc("kern.proc.pid", pid)
	if err != nil {
		return 0
	}
	return int(info.Eproc.Ppid)
}

func sameProgram(pid int) bool {
	mine, errMine := unix.SysctlKinfoProc("kern.proc.pid", os.Getpid())
	theirs, errTheirs := unix.SysctlKinfoProc("kern.proc.pid", pid)
	return errMine == nil && errTheirs == nil && mine.Proc.P_comm == theirs.Proc.P_comm
}
