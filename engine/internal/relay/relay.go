// Package relay brings sub-makes into the session that started them.
//
// A sub-make's process only hands over its arguments, environment, directory
// and descriptors, and waits. The work is done in the top process, where one
// observer sees it all and its past stays at hand when it has ended.
//
// The two meet on a Unix socket in a directory that only their user can enter.
// The sub-make finds it by the process IDs of its ancestors, so nothing is
// added to any environment, and a script that clears it does no harm.
package relay

import (
	"errors"
	"os"
	"slices"
	"strconv"
	"strings"
	"syscall"

	"github.com/makedb/makedb/engine/internal/fscache"
	"github.com/makedb/makedb/engine/internal/proc"
)

// A Request is a sub-make as it was started.
type Request struct {
	Pid       int
	Child     int // its ancestor, or itself, that the session started
	Program   string
	Setting   string
	Dir       string
	Args, Env []string
	// Files holds its descriptors by number, with nil for those that are closed.
	Files []*os.File
}

// A Reply is how a hosted sub-make ended.
type Reply struct {
	Code   int
	Signal syscall.Signal
}

// The first byte of the answer to a request.
const (
	refused byte = iota
	accepted
)

// directory is not under TMPDIR, which a makefile may change.
func directory() string { return "/tmp/makedb-" + strconv.Itoa(os.Getuid()) }

// private reports whether the directory is there, and is this user's alone.
func private() bool {
	var st syscall.Stat_t
	return syscall.Lstat(directory(), &st) == nil && st.Mode == syscall.S_IFDIR|0o700 && int(st.Uid) == os.Getuid()
}

// Sockets returns the names of those whose sessions may be alive.
func Sockets() []string { return sockets(false) }

// sockets returns the names of those whose process has gone, or of the others.
func sockets(orphaned bool) (names []string) {
	if !private() {
		return nil
	}
	for _, name := range fscache.List(directory()) {
		if pid := owner(name); pid > 0 && orphaned == (syscall.Kill(pid, 0) == syscall.ESRCH) {
			names = append(names, name)
		}
	}
	return names
}

// owner returns the ID of the process that made a socket, or 0.
func owner(socket string) int {
	number, _, _ := strings.Cut(socket, ".")
	pid, _ := strconv.Atoi(number)
	return pid
}

const fixedFields = 6

func (r *Request) encode() []string {
	fixed := [fixedFields]string{strconv.Itoa(r.Pid), strconv.Itoa(r.Child), strconv.Itoa(len(r.Args)), r.Program, r.Setting, r.Dir}
	return slices.Concat(fixed[:], r.Args, r.Env)
}

func decode(m proc.Message) (*Request, error) {
	if len(m.Fields) < fixedFields {
		return nil, proc.ErrMalformed
	}
	fixed, rest := m.Fields[:fixedFields], m.Fields[fixedFields:]
	pid, badPid := strconv.Atoi(fixed[0])
	child, badChild := strconv.Atoi(fixed[1])
	argc, badCount := strconv.Atoi(fixed[2])
	if errors.Join(badPid, badChild, badCount) != nil || argc < 1 || argc > len(rest) {
		return nil, proc.ErrMalformed
	}
	return &Request{pid, child, fixed[3], fixed[4], fixed[5], rest[:argc], rest[argc:], m.Files}, nil
}
