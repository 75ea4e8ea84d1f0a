package lint

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/makedb/makedb/engine"
	"github.com/makedb/makedb/trace/internal/show"
)

// A repetition is all the runs of one $(shell) for one recursive variable.
type repetition struct {
	call     engine.Frame // as it is written in the variable: $(shell), or a $(call) that leads to it
	variable engine.Definition
	commands map[string]bool
	count    int
	elapsed  time.Duration
	targets  []string
}

// repeatedShells tells of a command that ran again each time a variable was
// used. One that depends on the target or on an argument has to.
func (s *scope) repeatedShells(shells []engine.Event) {
	type key struct{ variable, call, shell string }
	var all []*repetition
	byKey := map[key]*repetition{}
	for _, e := range shells {
		call, d := s.cause(e.Frame)
		if !d.Defined() || !s.wants(variablesAround(e.Frame)...) && !s.wants(d.Name()) {
			continue
		}
		k := key{d.Name(), call.Text().String(), e.Frame.Text().String()}
		if byKey[k] == nil {
			byKey[k] = &repetition{call: call, variable: d, commands: map[string]bool{}}
			all = append(all, byKey[k])
		}
		byKey[k].add(e)
	}
	for _, r := range all {
		if r.count >= 2 && len(r.commands) == 1 && !isPerUse(r) && s.affords(RepeatedShell, r.call) {
			s.add(r.finding())
		}
	}
}

// cause returns the recursive variable whose expansion ran a command, and the call in its value.
func (s *scope) cause(shell engine.Frame) (call engine.Frame, d engine.Definition) {
	call = shell
	for f := range outwards(shell) {
		if f.Kind() == engine.ReferenceFrame && f.Definition().Flavor() == engine.Recursive && strings.Contains(f.Definition().Value(), call.Text().String()) {
			return call, f.Definition()
		}
		if f.Kind() == engine.CallFrame && (f == shell || f.Definition().Defined()) {
			call = f
		}
	}
	return call, s.exportedWith(shell)
}

// exportedWith returns the variable that has the call in its value, if make
// expanded that for the environment of a command: no reference stands for that.
func (s *scope) exportedWith(shell engine.Frame) engine.Definition {
	if shell.Kind() != engine.CallFrame || strings.Contains(shell.Parent().Text().String(), shell.Text().String()) || holderOf(shell).Valid() {
		return engine.Definition{}
	}
	at := shell.Text().Place()
	f := s.fileOf(at)
	if i := f.logicalAt(at.Line); i >= 0 {
		if d := s.end.Lookup(parse(f.lines[i].Text).name); d.Flavor() == engine.Recursive {
			return d
		}
	}
	return engine.Definition{}
}

func (r *repetition) add(e engine.Event) {
	c := e.Command()
	r.commands[c.Text], r.count, r.elapsed = true, r.count+1, r.elapsed+c.Elapsed
	if t := e.Frame.Target(); t.Valid() && (len(r.targets) == 0 || r.targets[len(r.targets)-1] != t.Name()) {
		r.targets = append(r.targets, t.Name())
	}
}

// isPerUse reports whether := would change what the variable means.
func isPerUse(r *repetition) bool {
	value := r.variable.Value()
	varies := func(name string) bool { return strings.Contains(value, "$"+name) || strings.Contains(value, "$("+name) }
	return assignmentOf(r.variable).Define || slices.ContainsFunc(strings.Fields("@ < ^ * ? 1"), varies) || strings.Contains(value, "mktemp")
}

func (r *repetition) finding() Finding {
	name, whom := r.variable.Name(), ""
	if len(r.targets) > 0 {
		whom = ", for " + show.Names(r.targets, 3)
	}
	f := Finding{Kind: RepeatedShell, Place: r.call.Text().PlaceOf(0), Width: len(r.call.Text().String()), Variables: append(variablesAround(r.call), name)}
	for command := range r.commands {
		f.Message = fmt.Sprintf("%s ran %d times%s, taking %s: once for each use of %s", quoteCommand(command), r.count, whom, show.Duration(r.elapsed), name)
	}
	f.Cure = fmt.Sprintf("assign %s with := in place of =, and it runs once", name)
	for _, piece := range r.variable.Pieces() {
		switch a := assignmentOf(piece); {
		case !strings.Contains(a.Text.String(), r.call.Text().String()):
		case a.Operator == engine.OpConditional:
			f.Cure = fmt.Sprintf("?= makes a recursive variable; add `%s := $(%[1]s)` after it, and the command runs once", name)
		case a.Operator == engine.OpAppend:
			f.Cure = fmt.Sprintf("put the call in a variable of its own with :=, and add that to %s; then it runs once", name)
		}
	}
	return f
}
