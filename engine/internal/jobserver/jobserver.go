// Package jobserver shares job slots between makes by GNU make's protocol: a
// pipe or a fifo holds one byte for each free slot beyond the one that every
// make has of its own.
package jobserver

import (
	"errors"
	"fmt"
	"os"
	"strings"
	"sync/atomic"
	"syscall"

	"golang.org/x/sys/unix"

	"github.com/makedb/makedb/engine/internal/proc"
)

// A Pool is this make's end of the jobserver.
type Pool struct {
	// Auth is the value of --jobserver-auth that leads others here.
	Auth string

	read, write *os.File
	numbers     [2]int // for a pipe, the descriptors under which children get it
	created     string // the fifo to remove at the end
	held        []byte
	wake        [2]int // a pipe that interrupts Acquire
	woken       atomic.Bool
}

// ErrUnavailable means that the parent did not pass its descriptors on.
var ErrUnavailable = errors.New("jobserver unavailable")

// ErrMalformed means that the value of --jobserver-auth makes no sense.
var ErrMalformed = errors.New("invalid --jobserver-auth string")

// Disabled is the Auth that tells a child it has not been given the pipe.
const Disabled = "-2,-2"

// NewFifo starts a jobserver for the given number of jobs on a new fifo.
func NewFifo(sys *proc.System, path string, jobs int) (*Pool, error) {
	if err := sys.Mkfifo(path); err != nil {
		return nil, err
	}
	p, err := openFifo(sys, path)
	if err != nil {
		return nil, errors.Join(err, sys.Remove(path))
	}
	p.created = path
	return p, p.fill(jobs)
}

// NewPipe starts a jobserver for the given number of jobs on a new pipe.
func NewPipe(jobs int) (*Pool, error) {
	fds, err := pipe()
	if err != nil {
		return nil, err
	}
	p := &Pool{read: os.NewFile(uintptr(fds[0]), "jobserver"), write: os.NewFile(uintptr(fds[1]), "jobserver")}
	p.numbers, p.Auth = fds, fmt.Sprintf("%d,%d", fds[0], fds[1])
	return p, errors.Join(p.prepare(), p.fill(jobs))
}

// Join connects to a parent's jobserver. inherited returns a descriptor that
// this make was started with, or nil.
func Join(sys *proc.System, auth string, inherited func(fd int) *os.File) (*Pool, error) {
	if path, ok := strings.CutPrefix(auth, "fifo:"); ok {
		return openFifo(sys, path)
	}
	p := &Pool{Auth: auth}
	if _, err := fmt.Sscanf(auth, "%d,%d", &p.numbers[0], &p.numbers[1]); err != nil {
		return nil, ErrMalformed
	}
	if p.read, p.write = inherited(p.numbers[0]), inherited(p.numbers[1]); p.read == nil || p.write == nil {
		return nil, ErrUnavailable
	}
	return p, p.prepare()
}

func openFifo(sys *proc.System, path string) (*Pool, error) {
	f, err := sys.Open(path, os.O_RDWR)
	if err != nil {
		return nil, err
	}
	p := &Pool{Auth: "fifo:" + path, read: f, write: f}
	return p, p.prepare()
}

func pipe() (fds [2]int, err error) {
	syscall.ForkLock.RLock()
	defer syscall.ForkLock.RUnlock()
	if err = unix.Pipe(fds[:]); err == nil {
		unix.CloseOnExec(fds[0])
		unix.CloseOnExec(fds[1])
	}
	return fds, err
}

func (p *Pool) prepare() (err error) {
	if p.wake, err = pipe(); err != nil {
		return err
	}
	// Another make may take the token between poll and read.
	return unix.SetNonblock(int(proc.Descriptor(p.read)), true)
}

func (p *Pool) fill(jobs int) error {
	const capacity = 16 << 10 // the least that a pipe holds on Linux and macOS
	_, err := p.write.WriteString(strings.Repeat("+", min(jobs-1, capacity)))
	return err
}

// Acquire waits for a token. It returns false if Wake is called first.
func (p *Pool) Acquire() (bool, error) {
	fd, token := int(proc.Descriptor(p.read)), make([]byte, 1)
	for {
		polled := []unix.PollFd{{Fd: int32(p.wake[0]), Events: unix.POLLIN}, {Fd: int32(fd), Events: unix.POLLIN}}
		if _, err := unix.Poll(polled, -1); err != nil && err != unix.EINTR {
			return false, err
		}
		if polled[0].Revents != 0 {
			_, err := unix.Read(p.wake[0], token)
			p.woken.Store(false)
			return false, err
		}
		switch n, err := unix.Read(fd, token); {
		case n == 1:
			p.held = append(p.held, token[0])
			return true, nil
		case err == nil:
			return false, ErrUnavailable
		case err != unix.EAGAIN && err != unix.EINTR:
			return false, err
		}
	}
}

// Wake ends the current or the next Acquire. Any goroutine may call it.
func (p *Pool) Wake() {
	if p.woken.CompareAndSwap(false, true) {
		_, _ = unix.Write(p.wake[1], []byte{0}) // the pipe is ours, and empty
	}
}

// Held returns how many tokens this make has taken.
func (p *Pool) Held() int { return len(p.held) }

// Release gives one token back.
func (p *Pool) Release() {
	last := len(p.held) - 1
	_, _ = p.write.Write(p.held[last:]) // fails only when nobody is left to read it
	p.held = p.held[:last]
}

// IsPipe reports whether children must inherit descriptors to take part.
func (p *Pool) IsPipe() bool { return p.read != p.write }

// Pass adds the pipe to the descriptors of a child.
func (p *Pool) Pass(files []*os.File) []*os.File {
	if !p.IsPipe() {
		return files
	}
	files = append(files, make([]*os.File, max(0, max(p.numbers[0], p.numbers[1])+1-len(files)))...)
	files[p.numbers[0]], files[p.numbers[1]] = p.read, p.write
	return files
}

// Close gives back every token and leaves the jobserver.
func (p *Pool) Close(sys *proc.System) {
	for p.Held() > 0 {
		p.Release()
	}
	p.woken.Store(true) // no more writes to the descriptors closed below
	unix.Close(p.wake[0])
	unix.Close(p.wake[1])
	p.read.Close()
	p.write.Close()
	if p.created != "" {
		_ = sys.Remove(p.created) // a recipe may have cleared the directory
	}
}
