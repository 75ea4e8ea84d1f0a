package relay

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"net"
	"os"
	"sync"
	"syscall"
	"time"

	"github.com/makedb/makedb/engine/internal/proc"
)

// A Guest is a sub-make that a session has agreed to run.
type Guest interface {
	Run() Reply
	// Kill may be called from any goroutine, also before and after Run.
	Kill(syscall.Signal)
}

// A Server takes in the sub-makes of one session.
type Server struct {
	listener *net.UnixListener
	admit    func(*Request) Guest
	serving  sync.WaitGroup
}

// Listen starts a server. admit returns nil for a sub-make that is to run alone.
func Listen(admit func(*Request) Guest) (*Server, error) {
	_ = os.Mkdir(directory(), 0o700) // it may be there already
	if !private() {
		return nil, fmt.Errorf("%s is not a directory of this user's alone", directory())
	}
	sweep()
	name := fmt.Sprintf("%s/%d.%x", directory(), os.Getpid(), rand.Uint32())
	listener, err := net.ListenUnix("unix", &net.UnixAddr{Name: name})
	if err != nil {
		return nil, err
	}
	s := &Server{listener: listener, admit: admit}
	s.serving.Go(s.accept)
	return s, nil
}

// sweep removes the sockets of sessions that were killed outright.
func sweep() {
	for _, socket := range sockets(true) {
		// It may still belong to a process in another namespace.
		path := directory() + "/" + socket
		if conn, err := net.DialUnix("unix", nil, &net.UnixAddr{Name: path}); err == nil {
			conn.Close()
		} else if errors.Is(err, syscall.ECONNREFUSED) {
			_ = os.Remove(path) // another session may have been quicker
		}
	}
}

// Close waits for the sub-makes that are still running, and removes the socket.
func (s *Server) Close() {
	s.listener.Close()
	s.serving.Wait()
}

func (s *Server) accept() {
	for {
		conn, err := s.listener.AcceptUnix()
		if err != nil {
			s.listener.Close() // so that later sub-makes run alone instead of waiting
			return
		}
		s.serving.Go(func() { s.serve(conn) })
	}
}

func (s *Server) serve(conn *net.UnixConn) {
	defer conn.Close()
	message, err := receive(conn)
	var guest Guest
	if err == nil {
		if r, err := decode(message); err == nil {
			guest = s.admit(r)
		}
	}
	answer := []byte{refused}
	if guest != nil {
		_, _ = conn.Write([]byte{accepted}) // if it has gone, forward finds out
		go forward(conn, guest)
		reply := guest.Run()
		answer = []byte{byte(reply.Code), byte(reply.Signal)}
	}
	message.Close()
	_, _ = conn.Write(answer) // nobody may be left to hear it
}

// forward passes signals on. A sub-make whose process is killed outright must end too.
func forward(conn *net.UnixConn, guest Guest) {
	var sig [1]byte
	for {
		if _, err := conn.Read(sig[:]); err != nil {
			guest.Kill(syscall.SIGTERM)
			return
		}
		guest.Kill(syscall.Signal(sig[0]))
	}
}

func receive(conn *net.UnixConn) (proc.Message, error) {
	_ = conn.SetReadDeadline(time.Now().Add(time.Minute)) // fails only on a closed connection
	defer func() { _ = conn.SetReadDeadline(time.Time{}) }()
	return proc.Receive(conn)
}
