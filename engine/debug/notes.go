package debug

import "github.com/makedb/makedb/engine"

// note keeps the books on an event, and says what kind of moment it is.
func (r *run) note(e engine.Event) moment {
	m := moment{Event: e}
	switch e.Kind {
	case engine.Statement:
		if r.statements.Add(1); len(r.retype) > 0 {
			r.typeAgain(e)
		}
	case engine.Assigned:
		// The time that it has when it is found again in the variable's history.
		if a, ok := e.Definition().Assignment(); ok {
			m.Time = a.Time
		}
	case engine.Started:
		r.noteMake(e.Frame.Make())
	case engine.Include:
		r.noteMakefile(e)
	case engine.ReadDone:
		r.typeAgain(e)
	case engine.Shell:
		r.advance(e.Kind, e.Text())
	case engine.Considering:
		r.advance(e.Kind, e.Frame.Name())
	case engine.RecipeLine, engine.Running:
		r.noteRecipe(&m)
	case engine.Unwatched:
		r.tellUnwatched(e)
	case engine.Ended:
		if !caller(e.Frame).Valid() {
			r.ending = e
		}
	}
	if e.Kind&kept != 0 {
		r.timeline.add(m)
	}
	return m
}

func (r *run) noteMake(m engine.Make) {
	r.recall(m)
	if r.makes = append(r.makes, m); m.Frame().Parent().Valid() {
		return
	}
	if r.top = m; r.session.goals != nil {
		m.SetGoals(r.session.goals)
	}
}

func (r *run) noteMakefile(e engine.Event) {
	r.advance(e.Kind, e.Frame.Name())
	for _, b := range r.session.breakpoints {
		if b.Kind == Line && b.locate(e.Frame.Text().Place(), e.Frame.Make().Dialect()) {
			r.listen()
		}
	}
}

// A recipeState is how far a recipe has got.
type recipeState struct {
	line engine.Frame
	ran  bool // some command of that line has
}

// noteRecipe gives each line of a recipe one place to stop at. Make expands all
// lines before it runs any, so for the first that is before its expansion, where
// a variable can still be changed, and for the others before their command,
// when the lines above have run.
func (r *run) noteRecipe(m *moment) {
	target := m.Frame.Parent()
	state, begun := r.recipes[target]
	if m.Kind == engine.Running {
		m.opens, m.repeats = state.line != m.Frame, state.line == m.Frame && !state.ran
		r.recipes[target] = recipeState{m.Frame, true}
		r.advance(m.Kind, m.Frame.Name())
	} else if !begun {
		m.opens, r.recipes[target] = true, recipeState{line: m.Frame}
	}
}

func (r *run) advance(activity engine.EventKind, subject string) {
	r.session.mu.Lock()
	defer r.session.mu.Unlock()
	if r.progress.Activity, r.progress.Subject = activity, subject; activity == engine.Considering {
		r.progress.Targets++
	}
}

func (r *run) tellUnwatched(e engine.Event) {
	if s := r.session; !s.toldOfMake {
		s.toldOfMake = true
		r.notify("makedb: " + PlaceOf(e.Frame).String() + ": " + e.Text() + "; that make runs unwatched")
	}
}

func (r *run) notify(line string) {
	if notify := r.session.options.Notify; notify != nil {
		r.engine.Flush()
		notify(line)
	}
}
