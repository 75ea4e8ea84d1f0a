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
	"strconv"
	"strings"
	"syscall"
)

// A Request is a sub-make as it was started.
type Request struct {
	Pid       int
	Child     int // its ancestor, or itself, that the session started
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

var errMalformed = errors.New("malformed request")

// directory is not under TMPDIR, which a makefile may change.
func directory() string { return "/tmp/makedb-" + strconv.Itoa(os.Getuid()) }

// private reports whether the directory is there, and is this user's alone.
func private() bool {
	var st syscall.Stat_t
	return syscall.Lstat(directory(), &st) == nil && st.Mode == syscall.S_IFDIR|0o700 && int(st.Uid) == os.Getuid()
}

// encode returns the request as strings that end in NUL, which none can hold.
func (r *Request) encode(descriptors []int) []byte {
	numbers := append([]int{r.Pid, r.Child, len(r.Args)}, descriptors...)
	head := make([]string, len(numbers))
	for i, n := range numbers {
		head[i] = strconv.Itoa(n)
	}
	fields := append(append([]string{strings.Join(head, " "), r.Setting, r.Dir}, r.Args...), r.Env...)
	return []byte(strings.Join(fields, "\x00"))
}

func decode(text string, files []*os.File) (*Request, error) {
	const fixed = 3
	fields := strings.Split(text, "\x00")
	var numbers []int
	for word := range strings.FieldsSeq(fields[0]) {
		n, err := strconv.ParseUint(word, 10, 31)
		if err != nil {
			return nil, errMalformed
		}
		numbers = append(numbers, int(n))
	}
	if len(numbers) != fixed+len(files) || numbers[2] == 0 || len(fields) < fixed+numbers[2] {
		return nil, errMalformed
	}
	env := fixed + numbers[2]
	r := &Request{Pid: numbers[0], Child: numbers[1], Setting: fields[1], Dir: fields[2], Args: fields[fixed:env], Env: fields[env:]}
	r.Files = make([]*os.File, 3)
	for i, fd := range numbers[fixed:] {
		if fd >= maxDescriptor {
			return nil, errMalformed
		}
		r.Files = append(r.Files, make([]*os.File, max(0, fd+1-len(r.Files)))...)
		r.Files[fd] = files[i]
	}
	return r, nil
}

// maxDescriptor bounds the search for the descriptors that a sub-make inherited.
const maxDescriptor = 128
