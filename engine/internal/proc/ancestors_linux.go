package proc

import (
	"os"
	"strconv"
	"strings"
)

// parentOf returns 0 if it cannot be told.
func parentOf(pid int) int {
	stat, _ := os.ReadFile("/proc/" + strconv.Itoa(pid) + "/stat")
	// The state and the parent follow the command's name, which may hold anything.
	fields := strings.Fields(string(stat[strings.LastIndexByte(string(stat), ')')+1:]))
	if len(fields) < 2 {
		return 0
	}
	parent, _ := strconv.Atoi(fields[1])
	return parent
}

func sameProgram(pid int) bool {
	mine, errMine := os.Readlink("/proc/self/exe")
	theirs, errTheirs := os.Readlink("/proc/" + strconv.Itoa(pid) + "/exe")
	return errMine == nil && errTheirs == nil && mine == theirs
}
