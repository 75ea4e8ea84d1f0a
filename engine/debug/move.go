package debug

import (
	"slices"
	"strings"

	"github.com/makedb/makedb/engine"
)

// A Motion is a way to move. Each ends early at a breakpoint or an error.
//
// Most go from step to step. A step is a statement, a target that has a rule, a
// command of a recipe, or the end of the top make's read phase.
type Motion uint8

// The motions.
const (
	Continue        Motion = iota
	Step                   // to the very next step, wherever that is
	Next                   // over includes, evals, prerequisites and sub-makes
	Finish                 // out of the expansion, file, eval, target or sub-make
	StepExpansion          // to the next step, reference or function call
	Read                   // to the end of this make's read phase
	Back                   // to the step before
	ReverseContinue        // to the last place where a breakpoint applies

	enter // to the first step of a run
)

// Move moves the session. Next, Finish and Read go by the given frame of the
// current stop, which if it is not valid is the innermost.
func (s *Session) Move(motion Motion, from engine.Frame) (Stop, error) {
	if motion == Back || motion == ReverseContinue {
		return s.retreat(motion), nil
	}
	if s.stop.Reason == Ended {
		return s.stop, ErrEnded
	}
	if !from.Valid() {
		from = s.stop.Frame
	}
	if motion == Read && s.building(from.Make()) {
		return s.stop, ErrAlreadyRead
	}
	g := newGoal(motion, from, s.stop.Event)
	if s.stop.Past && s.replay(g) {
		return s.stop, nil
	}
	if entry := s.run.here.stop(Entry); s.stop.Reason == Entry && motion == Continue {
		// A breakpoint on the first line has had no chance yet.
		if s.check(&entry, s.run.here); entry.Reason == Hit {
			s.stop, s.run.present = entry, entry
			return entry, nil
		}
	}
	return s.resume(g, engine.Proceed), nil
}

// Rejoin leaves the past for where the run stands.
func (s *Session) Rejoin() Stop {
	s.stop = s.run.present
	return s.stop
}

// building reports whether m had begun on its goals by the current stop.
func (s *Session) building(m engine.Make) bool {
	return m.ReadAt() != 0 && slices.ContainsFunc(m.Goals(), func(t engine.Target) bool {
		return t.Frame().Valid() && t.Frame().Time() < s.stop.Event.Time
	})
}

// resume lets the run go on to its next stop.
func (s *Session) resume(g goal, answer engine.Action) Stop {
	r := s.run
	r.goal = g
	r.listen()
	s.mu.Lock()
	s.moving = true
	s.mu.Unlock()
	if s.options.Resuming != nil {
		s.options.Resuming()
	}
	r.proceed(answer)
	s.stop = r.present
	s.attend(false)
	return s.stop
}

// Skip leaves out the statement, makefile, target or command at the stop, and
// steps. At an error it goes on without the command, $(error), recipe or file
// that failed, with the motion that the error cut short.
func (s *Session) Skip() (Stop, error) { return s.answer(engine.Skip, ErrCannotSkip) }

// Retry expands and runs again the recipe that has failed, or looks again for
// the file that no rule made, and goes on with the motion that was cut short.
func (s *Session) Retry() (Stop, error) { return s.answer(engine.Retry, ErrCannotRetry) }

func (s *Session) answer(action engine.Action, refusal error) (Stop, error) {
	switch {
	case s.stop.Past:
		return s.stop, ErrPast
	case s.stop.Reason == Ended:
		return s.stop, ErrEnded
	case !s.stop.Event.Accepts(action):
		return s.stop, refusal
	case s.stop.Event.Kind == engine.Failure:
		return s.resume(s.run.goal, action), nil
	}
	return s.resume(goal{motion: Step}, action), nil
}

// Build continues, with the given goals if there are any. If it is too late for
// that, the run starts over, and what was typed into the top make is read again,
// each at the line where it was typed or else after the makefiles. A word with = in it is a variable for the command line of
// a new run.
func (s *Session) Build(words []string) (Stop, error) {
	again, goals := s.StartsOver(words), slices.DeleteFunc(slices.Clone(words), isAssignment)
	if s.variables = slices.DeleteFunc(slices.Clone(words), func(word string) bool { return !isAssignment(word) }); len(goals) > 0 {
		s.goals = goals
	}
	if again {
		return s.rebuild()
	}
	if len(goals) > 0 {
		s.run.top.SetGoals(goals)
	}
	s.Rejoin()
	return s.Move(Continue, engine.Frame{})
}

func isAssignment(word string) bool { return strings.Contains(word, "=") }

// StartsOver reports whether Build would need a new run: because this one has
// ended, has begun to build other goals, or may have looked at MAKECMDGOALS.
func (s *Session) StartsOver(goals []string) bool {
	now, top := s.run.present, s.run.top
	switch {
	case now.Reason == Ended || now.Event.Fatal() || slices.ContainsFunc(goals, isAssignment):
		return true
	case len(goals) == 0 || now.Reason == Entry:
		return false
	case top.ReadAt() != 0 && (now.Event.Kind != engine.ReadDone || now.Frame.Make() != top):
		return true
	}
	return slices.ContainsFunc(top.Makefiles(), func(m engine.Makefile) bool { return strings.Contains(m.Text.String(), "MAKECMDGOALS") })
}

func (s *Session) rebuild() (Stop, error) {
	stop, err := s.launch()
	if err != nil || stop.Reason == Ended {
		return stop, err
	}
	return s.Move(Continue, engine.Frame{})
}

// A goal is where a motion ends.
type goal struct {
	motion Motion
	frame  engine.Frame // Next stays out of it, Finish leaves it, Read stays in its make
	past   bool         // it is sought on the timeline, which lacks the ends of frames
}

func newGoal(motion Motion, from engine.Frame, at engine.Event) goal {
	switch motion {
	case Next:
		for from.Kind() != engine.MakeFrame && (expands(from) || from.Kind() == engine.MakefileFrame) {
			from = from.Parent()
		}
		if from.Kind() == engine.MakeFrame {
			motion = Step
		}
	case Finish:
		if from == at.Frame && at.Kind&(engine.Expanded|engine.Finished) != 0 {
			from = from.Parent()
		}
		if from.Kind() == engine.StatementFrame || from.Kind() == engine.RecipeFrame {
			from = from.Parent()
		}
	}
	return goal{motion: motion, frame: from}
}

// needs returns the events that g may end at, beyond those always heard of.
func (g goal) needs() engine.EventKind {
	switch {
	case g.motion == StepExpansion:
		return engine.Reference | engine.Call
	case g.motion != Finish || g.past:
	case g.frame.Kind() == engine.TargetFrame:
		return engine.Finished
	case expands(g.frame) && !isEval(g.frame):
		return engine.Expanded
	}
	return 0
}

func (g goal) reached(m moment) bool {
	switch g.motion {
	case Step, enter:
		return m.isStep()
	case StepExpansion:
		return m.isStep() || m.Kind&g.needs() != 0
	case Next:
		ownRecipe := m.Frame.Parent() == g.frame && m.Frame.Kind() == engine.RecipeFrame
		return (ownRecipe || m.Frame.Depth() <= g.frame.Depth()) && m.isStep() && g.concerns(m)
	case Finish:
		if end := g.needs(); end != 0 {
			return m.Kind == end && within(g.frame, m.Frame)
		}
		return m.isStep() && !within(m.Frame, g.frame) && g.concerns(m)
	case Read:
		return m.Kind&(engine.ReadDone|engine.Considering) != 0 && caller(m.Frame) == caller(g.frame) && (m.Kind == engine.ReadDone || isGoal(m.Frame))
	}
	return false
}

// concerns leaves out the sub-makes that other jobs run meanwhile.
func (g goal) concerns(m moment) bool {
	command := caller(m.Frame)
	return !command.Valid() || within(g.frame, command)
}

// isGoal tells where Read ends if remaking the makefiles has changed none.
func isGoal(f engine.Frame) bool {
	return f.Parent().Kind() == engine.MakeFrame && slices.Contains(f.Make().Goals(), f.Target())
}
