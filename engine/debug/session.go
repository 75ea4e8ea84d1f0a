// Package debug stops a run of make, steps through it and goes back in it.
//
// A [Session] runs an engine on a goroutine of its own. Each call that moves
// it returns at the next [Stop], and until the next such call the run stands
// still, sub-makes included, so that all of it can be inspected.
//
// The session keeps a timeline of the places where it could have stopped.
// Moving back only moves a cursor along that: variables and frames keep their
// own past, so nothing is undone or run again. Moving forward follows the
// timeline to its end, and then lets the run go on.
//
// A session is used from one goroutine at a time, except where a method says
// otherwise. It knows nothing of terminals or editors.
package debug

import (
	"cmp"
	"sync"
	"syscall"

	"github.com/makedb/makedb/engine"
)

// Options say what a session runs, and who else hears of it.
type Options struct {
	// Engine says how to run make. Its Observer is the session's to set.
	Engine engine.Options
	// Record, if set, is called for each new run. The observer that it returns
	// gets the kinds of event given with it; its answers are ignored.
	Record func(*engine.Engine) (engine.Observer, engine.EventKind)
	// Notify, if set, gets the lines of log points, and word of a sub-make that
	// is out of sight. The run stands still meanwhile, with its output flushed.
	Notify func(line string)
	// Resuming, if set, is called whenever the run is about to go on, by which
	// time [Session.Meanwhile] takes errands.
	Resuming func()
	// StopAtErrors stops also at an error that make goes on after. One that
	// ends a make always stops.
	StopAtErrors bool
}

// A Session is one make under the debugger, through all its restarts.
type Session struct {
	options     Options
	run         *run
	stop        Stop
	breakpoints []*Breakpoint
	lastID      int
	goals       []string // in place of those on the command line
	variables   []string // added to the command line
	typed       []change // what has been typed
	toldOfMake  bool     // the user knows that some sub-make is unwatched

	mu      sync.Mutex // guards what other goroutines reach
	current *run
	moving  bool
	pausing bool
	errands []func()
	signal  syscall.Signal
}

// New returns a session, on which Start must be called before it moves.
func New(o Options) *Session { return &Session{options: o} }

// Configure replaces the options of the engine, for the next Start.
func (s *Session) Configure(o engine.Options) { s.options.Engine = o }

// Start runs make up to its first line. Called again, it ends the run and starts
// a new one: the makefiles are read afresh and typed text is forgotten, but
// breakpoints stay. The error is for a directory or stream that cannot be opened.
func (s *Session) Start() (Stop, error) {
	s.typed, s.goals, s.variables = nil, nil, nil
	return s.launch()
}

func (s *Session) launch() (Stop, error) {
	s.Close()
	for _, b := range s.breakpoints {
		b.reset()
	}
	s.run = newRun(s)
	s.mu.Lock()
	if s.current = s.run; s.signal != 0 {
		s.run.engine.Signal(s.signal)
	}
	s.mu.Unlock()
	return s.resume(goal{motion: enter}, engine.Proceed), s.run.err
}

// Close ends the run and all its children, if it has not ended, and returns how
// it went. A run that is cut short has failed only if it stood at an error.
func (s *Session) Close() engine.Result {
	r := s.run
	if r == nil {
		return engine.Result{}
	}
	if r.present.Reason != Ended {
		r.quit()
		s.stop = r.present
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	r.result.Signal = cmp.Or(r.result.Signal, s.signal) // it may have come after the end
	return r.result
}

// Current returns where the session stands.
func (s *Session) Current() Stop { return s.stop }

// Top returns the top make, in its latest reading of the makefiles.
func (s *Session) Top() engine.Make { return s.run.top }

// Makes returns every make that has started so far, in order.
func (s *Session) Makes() []engine.Make { return s.run.makes }

// Pause makes the move that is in progress stop as soon as it can, or else cuts
// short the inspection that is. Any goroutine may call it.
func (s *Session) Pause() {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.pausing = true; s.current != nil {
		s.current.engine.Pause()
	}
}

// Unpause withdraws a Pause that came when there was nothing to cut short.
func (s *Session) Unpause() {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.pausing = false; s.current != nil {
		s.current.engine.Unpause()
	}
}

// Suspend halts the commands of the move that is in progress, if the engine
// isolates them, until resume is called. Any goroutine may call it.
func (s *Session) Suspend() (resume func()) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if !s.moving {
		return func() {} // a stop has halted them
	}
	return s.current.engine.Suspend()
}

// Meanwhile has errand called soon, while the move that is in progress stands
// still. That is how breakpoints are changed during a move. It reports false,
// and does nothing, if there is no such move. Any goroutine may call it.
func (s *Session) Meanwhile(errand func()) bool {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.moving {
		s.errands = append(s.errands, errand)
		s.current.engine.Pause()
	}
	return s.moving
}

// attend runs the errands, and reports whether a pause is wanted too.
func (s *Session) attend(moving bool) bool {
	s.mu.Lock()
	errands, pausing := s.errands, s.pausing
	s.errands, s.moving = nil, moving
	if !moving || len(errands) > 0 {
		s.pausing = false
		s.current.engine.Unpause()
	}
	s.mu.Unlock()
	for _, errand := range errands {
		errand()
	}
	return pausing
}

// Signal ends the run as make ends on a fatal signal. A move in progress returns
// when it has; at a stop it is for Close to finish. Any goroutine may call it.
func (s *Session) Signal(sig syscall.Signal) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.signal = sig; s.current != nil {
		s.current.engine.Signal(sig)
		s.current.engine.Pause() // for an inspection
	}
}

func (s *Session) signalled() bool {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.signal != 0
}

// Progress is how far a run has got.
type Progress struct {
	Moving              bool
	Statements, Targets int
	// Activity is Include, Shell, Considering or Running: the last of those that
	// began. Subject is its makefile, command or target.
	Activity engine.EventKind
	Subject  string
}

// Progress tells how far the run has got. Any goroutine may call it.
func (s *Session) Progress() Progress {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.current == nil {
		return Progress{}
	}
	p := s.current.progress
	p.Moving, p.Statements = s.moving, int(s.current.statements.Load())
	return p
}
