package relay

import (
	"io"
	"net"
	"os"
	"syscall"

	"github.com/makedb/makedb/engine/internal/proc"
)

// A Client is a sub-make whose work a session has taken over.
type Client struct{ conn *net.UnixConn }

// Join offers this process to the nearest session among its ancestors. It
// returns nil if there is none that will have it.
func Join(sockets []string, dir string, args, env []string) *Client {
	program, _ := os.Executable() // without it there is no stand-in, which few need
	r := &Request{Pid: os.Getpid(), Child: os.Getpid(), Program: program, Setting: Setting(), Dir: dir, Args: args, Env: env}
	for ancestor := range proc.Ancestors() {
		for _, socket := range sockets {
			if owner(socket) != ancestor {
				continue
			}
			if c := offer(directory()+"/"+socket, r); c != nil {
				return c
			}
		}
		r.Child = ancestor
	}
	return nil
}

func offer(socket string, r *Request) *Client {
	conn, err := net.DialUnix("unix", nil, &net.UnixAddr{Name: socket})
	if err != nil {
		return nil
	}
	var answer [1]byte
	if proc.Send(conn, r.encode(), proc.InheritedDescriptors()) == nil {
		_, _ = conn.Read(answer[:]) // silence is a refusal
	}
	if answer[0] != accepted {
		conn.Close()
		return nil
	}
	return &Client{conn}
}

// Signal passes on a signal that this process has received.
func (c *Client) Signal(sig syscall.Signal) {
	_, _ = c.conn.Write([]byte{byte(sig)}) // if the session is gone, Wait says so
}

// Wait returns how the sub-make ended.
func (c *Client) Wait() (Reply, error) {
	defer c.conn.Close()
	var reply [2]byte
	_, err := io.ReadFull(c.conn, reply[:])
	return Reply{int(reply[0]), syscall.Signal(reply[1])}, err
}
