package proc

import (
	"encoding/binary"
	"errors"
	"os"
	"strconv"
	"syscall"
	"time"
)

// IsStandIn reports whether the process with this environment is to be a stand-in.
func IsStandIn(env []string) bool {
	_, ok := Getenv(env, standInVariable)
	return ok
}

// ServeAsStandIn starts the commands that come on standard input, until that is closed.
func ServeAsStandIn(signals <-chan os.Signal) error {
	conn, err := socket(os.Stdin)
	if err != nil {
		return err
	}
	tell := func(kind noteKind, pid, value int) {
		_ = binary.Write(conn, binary.BigEndian, note{kind, int32(pid), int32(value)}) // the loop below notices
	}
	go func() {
		for sig := range signals {
			if sig, ok := sig.(syscall.Signal); ok {
				tell(signalled, 0, int(sig))
			}
		}
	}()
	for {
		m, err := Receive(conn)
		if err != nil {
			return nil // the sub-make is over
		}
		child, err := launchOf(m).start()
		if m.Close(); err != nil {
			errno, _ := errors.AsType[syscall.Errno](err)
			tell(started, 0, int(errno))
			continue
		}
		tell(started, child.Pid, 0)
		go child.report(func(ws syscall.WaitStatus) { tell(changed, child.Pid, int(ws)) })
	}
}

func launchOf(m Message) launch {
	const fixed = 4
	argc, _ := strconv.Atoi(m.Fields[3]) // the owner wrote it
	return launch{m.Fields[0], m.Fields[1], Command{Argv: m.Fields[fixed : fixed+argc], Env: m.Fields[fixed+argc:], Files: m.Files}, m.Fields[2] == "true"}
}

// report tells of each change in p until it has ended.
func (p *Process) report(tell func(syscall.WaitStatus)) {
	for {
		ws, err := p.next()
		if err == syscall.EINTR {
			continue
		}
		const grace = 20 * time.Millisecond // for a signal that it sent here to arrive first
		time.Sleep(grace)
		if tell(ws); !ws.Stopped() {
			return
		}
	}
}
