package eval

import (
	"slices"
	"sync"

	"github.com/makedb/makedb/engine/internal/proc"
)

// Children remembers what started each child, for the sub-makes among them.
// It has a lock of its own, since they may ask while the run is stopped.
type Children struct {
	mu      sync.Mutex
	callers map[int]*Frame
	started []*proc.Process // those that may still be running
}

// Suspend halts the children until resume is called.
func (c *Children) Suspend() (resume func()) {
	c.mu.Lock()
	defer c.mu.Unlock()
	halted := slices.Clone(c.started)
	for _, child := range halted {
		child.Suspend()
	}
	return func() {
		for _, child := range halted {
			child.Resume()
		}
	}
}

// Caller returns the frame that started the process, or nil.
func (c *Children) Caller(pid int) *Frame {
	c.mu.Lock()
	defer c.mu.Unlock()
	return c.callers[pid]
}

// StartInline is Start, but a sub-make may run in this process.
func (x *Evaluator) StartInline(command proc.Command) (*proc.Process, error) {
	if inline := x.Session.Inline; inline != nil {
		command.Inline = func(c proc.Command) proc.Inline { return inline(x, c) }
	}
	return x.Start(command)
}

// Start starts a child from the current frame.
func (x *Evaluator) Start(command proc.Command) (*proc.Process, error) {
	s := x.Session
	if len(s.Inherited) > 0 {
		command.Env = append(command.Env[:len(command.Env):len(command.Env)], s.Inherited...)
	}
	if !s.Recording || x.mode != running {
		return x.System.Start(command)
	}
	if s.Starting != nil {
		s.Starting()
	}
	c := &s.Children
	c.mu.Lock()
	defer c.mu.Unlock()
	child, err := x.System.Start(command)
	if err == nil {
		if c.callers == nil {
			c.callers = map[int]*Frame{}
		}
		if c.callers[child.Pid] = x.Frame(); x.System.StandIn != nil {
			c.callers[x.System.StandIn.Pid()] = x.Frame() // to this process, its children look like its own
		}
		c.started = append(slices.DeleteFunc(c.started, (*proc.Process).Ended), child)
	}
	return child, err
}
