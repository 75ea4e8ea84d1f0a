package proc

import (
	"cmp"
	"encoding/binary"
	"errors"
	"net"
	"os"
	"slices"
	"strconv"
	"strings"
	"sync"
	"syscall"
)

// A StandIn gives a sub-make that runs inside another make's process a process
// of its own, to be the parent of the commands that ask for $PPID. So that value
// is the sub-make's alone, and a signal sent there reaches no other make. Few
// commands ask, so it is started with the first.
type StandIn struct {
	Program string   // calls ServeAsStandIn
	Args    []string // the sub-make's, for ps to show
	// Kill gives the sub-make a fatal signal.
	Kill func(syscall.Signal)

	pid     int
	conn    *net.UnixConn
	answers chan note // whether a command has started
	ended   sync.WaitGroup

	mu       sync.Mutex
	children map[int32]chan syscall.WaitStatus
}

// standInVariable is set only in the environment of the stand-in itself.
const standInVariable = "MAKEDB_STAND_IN"

// A note is what the stand-in tells its owner.
type note struct {
	Kind       noteKind
	Pid, Value int32
}

type noteKind int32

const (
	started   noteKind = iota // Value is an error number, or 0
	changed                   // Value is a wait status
	signalled                 // Value is a signal that the stand-in got
)

func asksForParent(argv []string) bool {
	return slices.ContainsFunc(argv, func(arg string) bool { return strings.Contains(arg, "PPID") })
}

func (s *StandIn) start(l launch) (*Process, error) {
	if s.conn == nil {
		if err := s.open(l.isolate); err != nil {
			return nil, err
		}
	}
	files := append(slices.Clone(l.Files), make([]*os.File, max(0, MaxDescriptor-len(l.Files)))...)
	fields := slices.Concat([]string{l.path, l.dir, strconv.FormatBool(l.isolate), strconv.Itoa(len(l.Argv))}, l.Argv, l.Env)
	if err := Send(s.conn, fields, descriptors(files)); err != nil {
		return nil, err
	}
	answer, ok := <-s.answers
	if !ok {
		return Unstarted(), nil // the command has killed the stand-in already, and Kill has been told
	}
	if answer.Value != 0 {
		return nil, syscall.Errno(answer.Value)
	}
	changes := s.changesOf(answer.Pid)
	return &Process{Pid: int(answer.Pid), isolated: l.isolate, next: func() (syscall.WaitStatus, error) {
		if ws, ok := <-changes; ok {
			return ws, nil
		}
		return 0, syscall.ECHILD
	}}, nil
}

func (s *StandIn) open(isolate bool) error {
	syscall.ForkLock.RLock()
	pair, err := syscall.Socketpair(syscall.AF_UNIX, syscall.SOCK_STREAM, 0)
	if err == nil {
		syscall.CloseOnExec(pair[0])
		syscall.CloseOnExec(pair[1])
	}
	syscall.ForkLock.RUnlock()
	if err != nil {
		return err
	}
	theirs := os.NewFile(uintptr(pair[1]), "stand-in")
	defer theirs.Close()
	conn, err := socket(os.NewFile(uintptr(pair[0]), "stand-in"))
	if err != nil {
		return err
	}
	command := Command{Argv: s.Args, Env: []string{standInVariable + "=1"}, Files: []*os.File{theirs}}
	process, err := launch{s.Program, "/", command, isolate}.start()
	if err != nil {
		return errors.Join(err, conn.Close())
	}
	s.conn, s.answers, s.children = conn, make(chan note, 1), map[int32]chan syscall.WaitStatus{}
	s.pid = process.Pid
	s.ended.Go(func() { s.listen(process) })
	return nil
}

// socket takes f over.
func socket(f *os.File) (*net.UnixConn, error) {
	defer f.Close()
	conn, err := net.FileConn(f)
	if conn, ok := conn.(*net.UnixConn); ok {
		return conn, nil
	}
	return nil, cmp.Or(err, error(syscall.ENOTSOCK))
}

// listen passes on what the stand-in says, and at last how it died.
func (s *StandIn) listen(process *Process) {
	for n := (note{}); binary.Read(s.conn, binary.BigEndian, &n) == nil; {
		switch n.Kind {
		case started:
			s.mu.Lock()
			s.children[n.Pid] = make(chan syscall.WaitStatus, 16)
			s.mu.Unlock()
			s.answers <- n
		case changed:
			s.changesOf(n.Pid) <- syscall.WaitStatus(n.Value)
		case signalled:
			s.Kill(syscall.Signal(n.Value))
		}
	}
	if status := process.Wait(); status.Signal != 0 {
		s.Kill(status.Signal)
	}
	close(s.answers)
	for _, changes := range s.children {
		close(changes)
	}
}

func (s *StandIn) changesOf(pid int32) chan syscall.WaitStatus {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.children[pid]
}

// Pid returns the stand-in's process ID, or 0 if it has not been needed.
func (s *StandIn) Pid() int { return s.pid }

// Close ends the stand-in, once its sub-make has ended.
func (s *StandIn) Close() {
	if s.conn != nil {
		s.conn.Close()
		s.ended.Wait()
	}
}
