package eval

import (
	"os"
	"sync"
	"sync/atomic"
	"syscall"
	"time"

	"github.com/makedb/makedb/engine/internal/proc"
	"github.com/makedb/makedb/engine/internal/vars"
)

// A Session is a make together with the sub-makes that are watched with it.
// They all live in one process and take turns: a make holds the turn while it
// computes and gives it up while it waits, so an observer needs no locks.
type Session struct {
	Watch  Watch
	Clock  vars.Time
	Limits Limits
	// Recording is set when there is an observer, who may ask about the past.
	Recording bool
	// Version returns makedb's own. It may be nil.
	Version func() string
	// NoInput is the standard input of children that get none.
	NoInput *os.File
	// Inherited is added to every child's environment, and is no variable.
	Inherited []string
	// Starting, if set, is called before a recorded run starts a child.
	Starting func()
	// Inline, if set, may run a sub-make in this process.
	Inline   func(caller *Evaluator, c proc.Command) proc.Inline
	Children Children

	// Pausing asks for an Interrupt event, and Stopping for an end to it all.
	// Attention is set with either, and with any Alarm, so that there is one
	// flag to poll.
	Pausing, Stopping, Attention atomic.Bool

	// Inspection wakes an inspection, whose make may have ended.
	Inspection Alarm

	turn    sync.Mutex
	commons *commons // from its first sub-make on
}

// Limits bound a makefile that runs away.
type Limits struct {
	Depth    int // of nested references, calls and evals
	Size     int // of one value, in bytes
	Restarts int // of one make, because a makefile was remade
}

// FileDepth bounds nested includes and sub-makes. Each level holds whole
// makefiles, so it is much lower than the limit for expansions.
func (l Limits) FileDepth() int { return max(l.Depth/200, 10) }

// Tick returns a new time.
func (s *Session) Tick() vars.Time {
	s.Clock++
	return s.Clock
}

// TakeTurn waits until no other make of the session is computing.
func (s *Session) TakeTurn() { s.turn.Lock() }

// EndTurn lets another make compute.
func (s *Session) EndTurn() { s.turn.Unlock() }

// Await lets other makes compute while wait blocks.
func (s *Session) Await(wait func()) {
	s.EndTurn()
	defer s.TakeTurn()
	wait()
}

// An Alarm carries news from other goroutines to one make.
type Alarm struct {
	// Rung receives a value when there is something to attend to.
	Rung chan struct{}
	// Guests counts its sub-makes that are running in this session.
	Guests atomic.Int32

	rescue rescue
	signal atomic.Int32
	wake   atomic.Pointer[func()]
}

// Ring ends the current or the next wait of this make.
func (a *Alarm) Ring() {
	select {
	case a.Rung <- struct{}{}:
	default:
	}
	if wake := a.wake.Load(); wake != nil {
		(*wake)()
	}
}

// OnRing makes Ring call wake too, for a wait that is not on a channel.
func (a *Alarm) OnRing(wake func()) { a.wake.Store(&wake) }

// Signal returns the fatal signal that this make has received, or 0.
func (a *Alarm) Signal() syscall.Signal { return syscall.Signal(a.signal.Load()) }

// Kill tells this make of a fatal signal.
func (p *Process) Kill(sig syscall.Signal) {
	p.signal.CompareAndSwap(0, int32(sig))
	p.Session.Attention.Store(true)
	p.Ring()
}

func (x *Evaluator) alarm() *Alarm {
	if x.mode == running {
		return &x.Alarm
	}
	return &x.Session.Inspection
}

// Poll attends to a signal or a request to pause, if there is one.
func (x *Evaluator) Poll() {
	if x.Session.Attention.Load() {
		x.attend()
	}
}

func (x *Evaluator) attend() {
	s := x.Session
	if x.mode != running {
		if s.Pausing.Swap(false) || s.Stopping.Load() {
			x.Fatal(Interrupted, x.Loc, "interrupted")
		}
		return
	}
	// After a signal the flag stays up, since it may be for another make.
	if x.Signal() != 0 || s.Stopping.Load() {
		panic(&Error{Kind: Interrupted})
	}
	if s.Pausing.Load() && x.Guests.Load() > 0 {
		s.Await(s.awaitPause)
	}
	if s.Pausing.Swap(false) {
		x.Emit(Event{Kind: Interrupt})
	}
}

// awaitPause gives a sub-make time to answer a pause, as it is where the work is.
func (s *Session) awaitPause() {
	for deadline := time.Now().Add(time.Second); s.Pausing.Load() && time.Now().Before(deadline); {
		time.Sleep(time.Millisecond)
	}
}
