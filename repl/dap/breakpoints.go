package dap

import (
	"errors"
	"fmt"
	"slices"

	protocol "github.com/google/go-dap"
	"github.com/makedb/makedb/engine/debug"
)

// A group is the breakpoints that one request replaces: those of a kind, and for
// lines those of a file. Breakpoints set in the debug console are in none.
type group struct {
	kind debug.Kind
	path string
}

// A wish is a breakpoint as the client asks for it.
type wish struct {
	kind                 debug.Kind
	name                 string
	line                 int
	condition, hits, log string
	alsoRead             bool  // it is a watch of expansions too
	err                  error // what is wrong with it, if that is known already
}

// A breakpoint is a wish and what came of it.
type breakpoint struct {
	wish
	parts   []*debug.Breakpoint // the first has its ID
	refused error
	pending bool // its file does not exist yet
}

// A verdict is a [protocol.Breakpoint] whose line may be 0.
type verdict struct {
	protocol.Breakpoint
	Line *int `json:"line,omitempty"`
}

type verdicts struct {
	Breakpoints []verdict `json:"breakpoints"`
}

type breakpointEvent struct {
	Reason     string  `json:"reason"`
	Breakpoint verdict `json:"breakpoint"`
}

func (s *server) setLineBreakpoints(a protocol.SetBreakpointsArguments) (body, error) {
	if a.Breakpoints == nil {
		for _, line := range a.Lines { // the protocol's older form
			a.Breakpoints = append(a.Breakpoints, protocol.SourceBreakpoint{Line: line})
		}
	}
	path, err := s.pathOf(a.Source)
	var wishes []wish
	for _, b := range a.Breakpoints {
		wishes = append(wishes, wish{
			kind: debug.Line, name: path, line: b.Line - s.firstLine() + 1, condition: b.Condition, hits: b.HitCondition, log: b.LogMessage, err: err,
		})
	}
	if a.SourceModified {
		s.replace(group{debug.Line, path}, nil)
	}
	return s.replace(group{debug.Line, path}, wishes), nil
}

func (s *server) setTargetBreakpoints(a protocol.SetFunctionBreakpointsArguments) body {
	var wishes []wish
	for _, b := range a.Breakpoints {
		wishes = append(wishes, wish{kind: debug.Target, name: b.Name, condition: b.Condition, hits: b.HitCondition})
	}
	return s.replace(group{kind: debug.Target}, wishes)
}

// describeWatch offers to watch a variable. Its name is its ID, which so holds
// in every make and every session.
func (s *server) describeWatch(a protocol.DataBreakpointInfoArguments) (body, error) {
	name, ok := variableName(a.Name)
	if a.VariablesReference != 0 {
		f, err := s.references.folder(a.VariablesReference)
		if err != nil {
			return nil, err
		}
		name, ok = a.Name, f.scope.Valid() && s.prompt.Session.View(f.scope).Lookup(a.Name).Defined()
	}
	if !ok {
		return protocol.DataBreakpointInfoResponseBody{Description: "Only a variable can be watched."}, nil
	}
	return protocol.DataBreakpointInfoResponseBody{
		DataId: name, Description: name, CanPersist: true, AccessTypes: []protocol.DataBreakpointAccessType{"write", "read", "readWrite"},
	}, nil
}

func (s *server) setWatches(a protocol.SetDataBreakpointsArguments) body {
	var wishes []wish
	for _, b := range a.Breakpoints {
		w := wish{kind: debug.Watch, name: b.DataId, condition: b.Condition, hits: b.HitCondition}
		switch b.AccessType {
		case "", "write":
		case "read":
			w.kind = debug.ReadWatch
		case "readWrite":
			w.alsoRead = true
		default:
			w.err = fmt.Errorf("%q is not read, write or readWrite", b.AccessType)
		}
		wishes = append(wishes, w)
	}
	return s.replace(group{kind: debug.Watch}, wishes)
}

// replace sets a group's breakpoints. One that is asked for again stays, with
// its ID and its count of hits.
func (s *server) replace(g group, wishes []wish) verdicts {
	old, now, answer := s.breakpoints[g], []*breakpoint(nil), verdicts{[]verdict{}}
	for _, w := range wishes {
		var b *breakpoint
		if i := slices.IndexFunc(old, func(b *breakpoint) bool { return b.grants(w) }); i >= 0 {
			b = old[i]
			old = slices.Delete(old, i, i+1)
		} else {
			b = s.grant(w)
		}
		now, answer.Breakpoints = append(now, b), append(answer.Breakpoints, s.verdictOn(b))
	}
	for _, b := range old {
		s.remove(b)
	}
	s.breakpoints[g] = now
	return answer
}

// grants allows for a client that asks for a breakpoint where it was moved to.
func (b *breakpoint) grants(w wish) bool {
	if b.refused == nil && w.line == b.parts[0].Line {
		w.line = b.line
	}
	return b.refused == nil && b.wish == w
}

func (s *server) grant(w wish) *breakpoint {
	want := debug.Breakpoint{Kind: w.kind, Name: w.name, Line: w.line, Log: logText(w.log), Disabled: s.launch != nil && s.launch.NoDebug}
	var conditionErr, hitsErr error
	want.Condition, conditionErr = conditionText(w.condition)
	want.HitCondition, hitsErr = hitTest(w.hits)
	b := &breakpoint{wish: w, refused: errors.Join(w.err, conditionErr, hitsErr)}
	add := func() {
		if b.refused == nil {
			part, err := s.prompt.Session.Add(want)
			if b.refused = err; err == nil {
				b.parts, b.pending = append(b.parts, part), w.kind == debug.Line && part.Path == "" && !part.Located()
			}
		}
	}
	if add(); w.alsoRead {
		want.Kind = debug.ReadWatch
		add()
	}
	return b
}

func (s *server) remove(b *breakpoint) {
	for _, part := range b.parts {
		s.prompt.Session.Remove(part)
	}
}

func (s *server) verdictOn(b *breakpoint) verdict {
	if b.refused != nil {
		return verdict{Breakpoint: protocol.Breakpoint{Message: b.refused.Error()}}
	}
	v := verdict{Breakpoint: protocol.Breakpoint{Id: b.parts[0].ID, Verified: !b.pending}}
	if b.kind == debug.Line {
		v.Source, v.Line = s.fileSource(b.name), new(b.parts[0].Line-1+s.firstLine())
	}
	if b.pending {
		v.Message = "There is no such file yet. The breakpoint will apply when make reads it."
	}
	return v
}

// eachBreakpoint visits those that the session has accepted.
func (s *server) eachBreakpoint(visit func(*breakpoint)) {
	for _, members := range s.breakpoints {
		for _, b := range members {
			if b.refused == nil {
				visit(b)
			}
		}
	}
}

// confirmBreakpoints tells of those whose files have been made since.
func (s *server) confirmBreakpoints() {
	s.eachBreakpoint(func(b *breakpoint) {
		if b.pending && b.parts[0].Located() {
			b.pending = false
			s.wire.event("breakpoint", breakpointEvent{"changed", s.verdictOn(b)})
		}
	})
}

// forgetDeleted tells of those that were deleted in the debug console.
func (s *server) forgetDeleted() {
	alive := s.prompt.Session.Breakpoints()
	s.eachBreakpoint(func(b *breakpoint) {
		if !slices.Contains(alive, b.parts[0]) {
			s.wire.event("breakpoint", breakpointEvent{"removed", s.verdictOn(b)})
			s.remove(b)
			b.refused = errors.New("deleted")
		}
	})
}

func (s *server) switchBreakpoints(on bool) {
	s.eachBreakpoint(func(b *breakpoint) {
		for _, part := range b.parts {
			part.Disabled = !on
		}
	})
}

// idsOf returns the IDs of those among the session's breakpoints that the client knows.
func (s *server) idsOf(hit []*debug.Breakpoint) (ids []int) {
	s.eachBreakpoint(func(b *breakpoint) {
		if slices.ContainsFunc(b.parts, func(part *debug.Breakpoint) bool { return slices.Contains(hit, part) }) {
			ids = append(ids, b.parts[0].ID)
		}
	})
	slices.Sort(ids)
	return ids
}
