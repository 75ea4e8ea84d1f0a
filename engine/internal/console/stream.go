package console

import (
	"io"
	"os"
	"reflect"
	"sync"
	"syscall"

	"golang.org/x/sys/unix"
)

// A Stream is somewhere that both make and its children write. Children need
// a descriptor, so a writer that is not a file is fed from a pipe.
type Stream struct {
	File *os.File

	mu     sync.Mutex
	writer io.Writer
	pipe   *os.File // the reading end, if File is a pipe to writer
	buf    []byte
}

// FileStream returns a Stream to f.
func FileStream(f *os.File) *Stream { return &Stream{File: f, writer: f} }

// NewStreams returns a Stream to each writer, either of which may be nil. If
// they are the same so are the Streams, which keeps their output in order.
func NewStreams(out, errs io.Writer) (stdout, stderr *Stream, err error) {
	if stdout, err = newStream(out); err != nil || reflect.ValueOf(out).Comparable() && out == errs {
		return stdout, stdout, err
	}
	if stderr, err = newStream(errs); err != nil {
		stdout.Close()
	}
	return stdout, stderr, err
}

func newStream(w io.Writer) (*Stream, error) {
	if f, ok := w.(*os.File); ok {
		return FileStream(f), nil
	}
	if w == nil {
		w = io.Discard
	}
	r, f, err := os.Pipe()
	if err != nil {
		return nil, err
	}
	f.Fd() // children expect a blocking descriptor
	s := &Stream{File: f, writer: w, pipe: r, buf: make([]byte, 32<<10)}
	raw, err := r.SyscallConn()
	if err != nil {
		return nil, err
	}
	go func() { _ = raw.Read(s.drain) }() // ends when the pipe is closed
	return s, nil
}

// drain passes on what is in the pipe, and reports whether it has ended.
func (s *Stream) drain(fd uintptr) bool {
	s.mu.Lock()
	defer s.mu.Unlock()
	for {
		n, err := syscall.Read(int(fd), s.buf)
		if n <= 0 && err != syscall.EINTR {
			return err != syscall.EAGAIN
		}
		_, _ = s.writer.Write(s.buf[:max(n, 0)]) // the child cannot be told
	}
}

// Settle returns once all that children have written so far has been passed on.
func (s *Stream) Settle() {
	if s.pipe == nil {
		return
	}
	if raw, err := s.pipe.SyscallConn(); err == nil {
		_ = raw.Control(func(fd uintptr) { s.drain(fd) }) // a closed pipe holds nothing
	}
}

// Write writes p after all that children have written so far.
func (s *Stream) Write(p []byte) (int, error) {
	s.Settle()
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.writer.Write(p)
}

// Close releases the pipe, if there is one. Make itself can still write.
func (s *Stream) Close() {
	if s.pipe != nil {
		s.Settle()
		s.File.Close()
		s.pipe.Close()
	}
}

// Is reports whether f leads to the same place as s.
func (s *Stream) Is(f *os.File) bool {
	a, errA := s.File.Stat()
	b, errB := f.Stat()
	return errA == nil && errB == nil && os.SameFile(a, b)
}

// Terminal returns the name of the terminal that s is, or "".
func (s *Stream) Terminal() string {
	raw, err := s.File.SyscallConn()
	if err != nil {
		return ""
	}
	name := ""
	_ = raw.Control(func(fd uintptr) { // a closed file is no terminal
		if _, err := unix.IoctlGetWinsize(int(fd), unix.TIOCGWINSZ); err == nil {
			name = terminalName(fd)
		}
	})
	return name
}
