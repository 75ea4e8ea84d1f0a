package debug

import (
	"slices"
	"strings"
	"sync/atomic"

	"github.com/makedb/makedb/engine"
)

// A run is one engine and what the session knows of it. Its goroutine and the
// session's take turns, by way of stops and answers.
type run struct {
	session  *Session
	engine   *engine.Engine
	recorder engine.Observer
	recorded engine.EventKind // what the recorder wants
	watched  engine.EventKind // what the breakpoints want

	stops   chan Stop
	answers chan engine.Action
	started bool
	goal    goal
	present Stop
	here    moment // the present's
	result  engine.Result
	err     error

	top      engine.Make
	makes    []engine.Make
	retype   map[engine.Make][]change // what was typed into an earlier reading, and is yet to be read again
	timeline timeline
	recipes  map[engine.Frame]recipeState // by target
	ending   engine.Event                 // the top make's last event
	failure  *engine.Error                // the last that was not the echo of another
	// explained holds the commands whose sub-make has had an error.
	explained map[engine.Frame]bool

	statements atomic.Int64
	progress   Progress // guarded by session.mu
}

// always is what the timeline and the session itself need to hear of.
const always = kept | engine.Interrupt | engine.Unwatched | engine.Ended

func newRun(s *Session) *run {
	r := &run{
		session: s, stops: make(chan Stop), answers: make(chan engine.Action),
		recipes: map[engine.Frame]recipeState{}, explained: map[engine.Frame]bool{}, retype: map[engine.Make][]change{},
	}
	if s.run != nil {
		r.top = s.run.top // in case this one cannot start
	}
	o := s.options.Engine
	if len(o.Args) == 0 {
		o.Args = []string{"make"}
	}
	o.Observer, o.Args = r, slices.Concat(o.Args, s.variables)
	if r.engine = engine.New(o); s.options.Record != nil {
		r.recorder, r.recorded = s.options.Record(r.engine)
	}
	return r
}

// proceed answers the present event, and waits for the next stop.
func (r *run) proceed(answer engine.Action) {
	if r.started {
		r.answers <- answer
	} else {
		r.started = true
		go r.finish()
	}
	r.present = <-r.stops
}

func (r *run) finish() {
	r.result, r.err = r.engine.Run()
	end := Stop{Reason: Ended, Event: r.ending, Frame: r.ending.Frame}
	end.Event.Kind, end.Event.Time = engine.Ended, r.engine.Now()+1
	switch {
	case len(r.makes) == 0:
		end.Frame = engine.Frame{} // its command line was wrong
	case r.result.Code != 0 && r.failure != nil:
		r.result.Err, end.Frame = r.failure, r.failure.Frame
	default:
		end.Frame = r.top.Frame()
	}
	r.here, end.Result = moment{Event: end.Event}, r.result
	r.stops <- end
}

// quit ends the run from a stop. The answer is not Quit, because make has yet
// to clean up after the failure that it may stand at.
func (r *run) quit() {
	failed, answer := r.present.Event.Kind == engine.Failure, engine.Quit
	if failed {
		answer = engine.Proceed
	}
	r.engine.Stop()
	if r.proceed(answer); !failed && r.result.Signal == 0 {
		r.result = engine.Result{}
		r.present.Result = r.result
	}
}

// listen asks for the events that are needed now, and no others.
func (r *run) listen() {
	const aboutVariables = engine.Reference | engine.Expanded
	var filters []func(string) bool
	others := r.recorded | r.goal.needs()
	r.watched = 0
	for _, b := range r.session.breakpoints {
		kinds, filter := b.needs()
		if r.watched |= kinds; filter != nil {
			filters = append(filters, filter)
		} else {
			others |= kinds
		}
	}
	if others&aboutVariables != 0 {
		r.engine.Listen(always|others|r.watched, nil)
		return
	}
	r.engine.Listen(always|others|r.watched, func(name string) bool {
		for _, wanted := range filters {
			if wanted(name) {
				return true
			}
		}
		return false
	})
}

// Observe decides whether to stop at an event.
func (r *run) Observe(e engine.Event) engine.Action {
	if e.Kind&r.recorded != 0 {
		r.recorder.Observe(e)
	}
	m := r.note(e)
	if e.Kind&(r.watched|engine.Failure|engine.Interrupt) == 0 && r.goal.motion == Continue {
		return engine.Proceed
	}
	answer := engine.Proceed
	if stop, ok := r.judge(m); ok && !r.session.signalled() {
		answer = r.halt(m, stop)
	}
	if e.Kind == engine.Failure && answer == engine.Proceed {
		r.noteFailure(e)
	}
	return answer
}

func (r *run) judge(m moment) (Stop, bool) {
	s, stop := r.session, m.stop(Stepped)
	if m.Kind&r.watched != 0 && r.goal.motion != enter {
		s.check(&stop, m)
	}
	switch {
	case m.Kind == engine.Failure:
		stop.Reason = Failed
		return stop, len(r.makes) > 0 && (stop.Breakpoints != nil || r.worthStopping(m.Event))
	case m.Kind == engine.Interrupt:
		stop.Reason = Paused
		paused := s.attend(true)
		r.listen()
		return stop, paused
	case r.goal.motion == enter:
		stop.Reason = Entry
	}
	return stop, stop.Reason == Hit || r.goal.reached(m)
}

// worthStopping leaves out a makefile with no targets, which is how some people
// try out variables, and a recipe that fails because its sub-make did.
func (r *run) worthStopping(failure engine.Event) bool {
	return (failure.Fatal() || r.session.options.StopAtErrors) && failure.Err().Kind != engine.NoGoal &&
		!r.explained[failure.Frame] && !tolerated(failure.Frame)
}

// tolerated reports whether f is in a sub-make whose failure is plainly of no
// account: one that $(shell) started, or a recipe line with a minus.
func tolerated(f engine.Frame) bool {
	for f = caller(f); f.Valid(); f = caller(f) {
		text := f.Text().String()
		if f.Kind() != engine.RecipeFrame || strings.HasPrefix(strings.TrimLeft(text, " \t@+"), "-") {
			return true
		}
	}
	return false
}

func (r *run) noteFailure(e engine.Event) {
	if !r.explained[e.Frame] {
		r.failure = e.Err()
	}
	if command := caller(e.Frame); command.Valid() {
		r.explained[command] = true
	}
}

// halt hands a stop to the session, and returns its answer.
func (r *run) halt(m moment, stop Stop) engine.Action {
	if m.Kind&(kept|engine.Assigned) == 0 {
		r.timeline.add(m)
	}
	r.engine.Flush()
	defer r.engine.Suspend()()
	r.here = m
	r.stops <- stop
	answer := <-r.answers
	if m.Frame.Make().Rescan(); answer == engine.Retry {
		f := m.Frame
		for f.Kind() != engine.TargetFrame && f.Parent().Valid() {
			f = f.Parent()
		}
		delete(r.recipes, f) // it begins again
	}
	return answer
}
