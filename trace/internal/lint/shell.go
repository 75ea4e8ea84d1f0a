package lint

import (
	"fmt"
	"maps"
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
		often := r.count > 2 || r.count == 2 && len(r.targets) > 0 && isCall(r.call, "shell")
		if often && len(r.commands) == 1 && s.affords(RepeatedShell, r.call) && !isPerUse(r) {
			s.add(s.repeated(r))
		}
	}
}

// cause returns the recursive variable whose expansion ran a command, and the call in its value.
func (s *scope) cause(shell engine.Frame) (call engine.Frame, d engine.Definition) {
	call, inner := shell, shell
	for f := range outwards(shell.Parent()) {
		switch d := f.Definition(); {
		case shell.Kind() != engine.CallFrame:
		case f.Kind() == engine.ReferenceFrame && d.Flavor() == engine.Recursive:
			return call, d
		case !strings.Contains(f.Text().String(), inner.Text().String()) && !strings.Contains(d.Value(), inner.Text().String()):
			return call, s.exportedWith(call)
		case d.Defined():
			call = f
		}
		inner = f
	}
	return call, engine.Definition{}
}

// exportedWith returns the variable in whose value a call is written. When make
// expands one for the environment of a command, no frame stands for it.
func (s *scope) exportedWith(call engine.Frame) engine.Definition {
	at := call.Text().Place()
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
	budget := 5000
	var varies func(n engine.Node) bool
	varies = func(n engine.Node) bool {
		if budget--; isAutomatic(n.Name()) || assignmentOf(n.Definition()).For != "" {
			return true
		}
		return budget > 0 && n.Definition().Flavor() != engine.Simple && slices.ContainsFunc(n.Children(), varies)
	}
	text := r.call.Text().String()
	return assignmentOf(r.variable).Define || strings.Contains(text, "mktemp") || strings.Contains(text, "$1") || refersTo(text, "1") || varies(r.call.Expansion())
}

func (s *scope) repeated(r *repetition) Finding {
	name, whom := r.variable.Name(), ""
	if len(r.targets) > 0 {
		whom = ", for " + show.Names(r.targets, 3)
	}
	f := Finding{Kind: RepeatedShell, Place: r.call.Text().PlaceOf(0), Width: len(r.call.Text().String()), Variables: []string{name}}
	if around := variablesAround(r.call); slices.Contains(around, name) {
		f.Variables = around
	}
	command := slices.Collect(maps.Keys(r.commands))[0]
	f.Message = fmt.Sprintf("%s ran %d times%s, taking %s: once for each use of %s", quoteCommand(command), r.count, whom, show.Duration(r.elapsed), name)
	for _, word := range strings.Fields(command)[min(1, len(strings.Fields(command))):] {
		if t := s.Lookup(word); t.Valid() && len(t.Recipe()) > 0 && !t.Traits().Phony {
			f.Cure = fmt.Sprintf(":= would run it before %s is made; $(file <%[1]s) reads a file without a shell, and `%s = $(eval %[2]s := …)$(%[2]s)` runs it once, at its first use", word, name)
			return f
		}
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
