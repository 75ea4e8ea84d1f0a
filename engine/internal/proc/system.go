// Package proc is the only place where the engine starts a process or changes
// a file, so it is where --no-exec is enforced. It also decides, as make does,
// whether a command needs a shell.
package proc

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"slices"
	"strings"
	"syscall"
	"time"

	"golang.org/x/sys/unix"

	"github.com/makedb/makedb/engine/internal/archive"
	"github.com/makedb/makedb/engine/internal/fscache"
)

// ErrNoExec is the answer to every request while NoExec is set.
var ErrNoExec = errors.New("not done, because of --no-exec")

// A System acts on the machine for one make.
type System struct {
	Root   *fscache.Root
	NoExec bool
	// Isolate gives each child a process group of its own.
	Isolate bool
	// StandIn is set for a make that has no process to itself.
	StandIn *StandIn
	// BeforeEffect may be nil.
	BeforeEffect func()
}

// mayAct comes before every effect.
func (s *System) mayAct() bool {
	if !s.NoExec && s.BeforeEffect != nil {
		s.BeforeEffect()
	}
	return !s.NoExec
}

// Reason words err as the C library would.
func Reason(err error) string {
	text := err.Error()
	if errno, ok := errors.AsType[syscall.Errno](err); ok {
		text = errno.Error()
	}
	return capitalize(text)
}

func capitalize(s string) string { return strings.ToUpper(s[:1]) + s[1:] }

// Open opens a file for writing.
func (s *System) Open(name string, flag int) (*os.File, error) {
	if !s.mayAct() {
		return nil, ErrNoExec
	}
	return os.OpenFile(s.Root.Abs(name), flag, 0o666)
}

// WritePlain is WriteAny for a plain file. No child is started meanwhile, since
// it would hold the file open a moment longer and keep a script from being run.
func (s *System) WritePlain(name string, flag int, text string) (opened bool, err error) {
	syscall.ForkLock.RLock()
	defer syscall.ForkLock.RUnlock()
	return s.WriteAny(name, flag, text)
}

// WriteAny opens a file and writes text to it, however long that takes.
func (s *System) WriteAny(name string, flag int, text string) (opened bool, err error) {
	f, err := s.Open(name, flag)
	if err != nil {
		return false, err
	}
	defer f.Close()
	if text != "" {
		_, err = f.WriteString(text)
	}
	return true, err
}

// Remove unlinks a file.
func (s *System) Remove(name string) error {
	if !s.mayAct() {
		return ErrNoExec
	}
	return syscall.Unlink(s.Root.Abs(name))
}

// CreateTemp creates a new file in dir.
func (s *System) CreateTemp(dir string) (*os.File, error) {
	if !s.mayAct() {
		return nil, ErrNoExec
	}
	return os.CreateTemp(s.Root.Abs(dir), "Gm")
}

// CreateUnnamed creates a file that is gone once it is closed, and to whose
// end every process writes.
func (s *System) CreateUnnamed(dir string) (*os.File, error) {
	f, err := s.CreateTemp(dir)
	if err != nil {
		return nil, err
	}
	_, err = unix.FcntlInt(f.Fd(), unix.F_SETFL, unix.O_APPEND)
	return f, errors.Join(err, s.Remove(f.Name()))
}

// Mkfifo creates a named pipe that only its owner can use.
func (s *System) Mkfifo(name string) error {
	if !s.mayAct() {
		return ErrNoExec
	}
	return unix.Mkfifo(s.Root.Abs(name), 0o600)
}

// Touch sets a file's time to now, and creates it if need be.
func (s *System) Touch(name string) error {
	f, err := s.Open(name, os.O_RDWR|os.O_CREATE)
	if err != nil {
		return err
	}
	defer f.Close()
	return unix.Utimes(f.Name(), nil) // the file system's own idea of now
}

// TouchMember sets the date of an archive member to now.
func (s *System) TouchMember(file string, m archive.Member) error {
	f, err := s.Open(file, os.O_RDWR)
	if err != nil {
		return err
	}
	_, err = f.WriteAt(fmt.Appendf(nil, "%-*d", archive.DateWidth, time.Now().Unix()), m.DateAt)
	return errors.Join(err, f.Close())
}

// lookPath finds a program as execvp would, by the PATH in env.
func (s *System) lookPath(name string, env []string) (string, error) {
	if strings.Contains(name, "/") {
		return name, nil
	}
	path, ok := Getenv(env, "PATH")
	if !ok {
		path = "/bin:/usr/bin"
	}
	err := error(syscall.ENOENT)
	for dir := range strings.SplitSeq(path, ":") {
		if dir == "" {
			dir = "."
		}
		file := dir + "/" + name
		info, failure := s.Root.Stat(file)
		if failure == nil && !info.Dir && unix.Access(s.Root.Abs(file), unix.X_OK) == nil {
			return file, nil
		}
		if failure == nil || errors.Is(failure, fs.ErrPermission) {
			err = syscall.EACCES
		}
	}
	return "", err
}

// Getenv returns the value of name in env.
func Getenv(env []string, name string) (string, bool) {
	for _, entry := range env {
		if len(entry) > len(name) && entry[len(name)] == '=' && entry[:len(name)] == name {
			return entry[len(name)+1:], true
		}
	}
	return "", false
}

// Without returns env less the names that have an entry in hidden.
func Without(env, hidden []string) []string {
	if len(hidden) == 0 {
		return env
	}
	return slices.DeleteFunc(slices.Clone(env), func(entry string) bool {
		name, _, _ := strings.Cut(entry, "=")
		_, found := Getenv(hidden, name)
		return found
	})
}
