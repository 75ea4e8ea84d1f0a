package dap

import (
	"strconv"
	"strings"
	"time"
	"unicode/utf8"

	protocol "github.com/google/go-dap"
	"github.com/makedb/makedb/engine"
	"github.com/makedb/makedb/trace/render"
)

// A list is the contents of a folder. An entry is worked out when it is shown.
type list struct {
	length int
	entry  func(i int) protocol.Variable
	// name, if set, names an entry cheaply, for the labels of groups.
	name   func(i int) string
	offset int // of a group in the whole list
}

func listOf(entries ...protocol.Variable) list {
	return list{length: len(entries), entry: func(i int) protocol.Variable { return entries[i] }}
}

// fact returns an entry that only informs. Its value must be safe.
func fact(name, value string) protocol.Variable {
	return protocol.Variable{
		Name: name, Value: value, PresentationHint: &protocol.VariablePresentationHint{Kind: "virtual", Attributes: []string{"readOnly"}},
	}
}

// opening returns a fact that opens into a list.
func (s *server) opening(name, value string, contents func() list) protocol.Variable {
	v := fact(name, value)
	v.VariablesReference = s.references.add(folder{list: contents})
	return v
}

func (s *server) variables(a protocol.VariablesArguments) (body, error) {
	f, err := s.references.folder(a.VariablesReference)
	entries := []protocol.Variable{}
	if err != nil || a.Filter == "indexed" { // all entries are named
		return protocol.VariablesResponseBody{Variables: entries}, err
	}
	l := f.list()
	if a.Start <= 0 && a.Count <= 0 {
		l = s.grouped(l, f.scope)
	}
	s.deadline = time.Now().Add(listingTime)
	defer func() { s.deadline = time.Time{} }()
	from, to := page(l.length, a.Start, a.Count)
	for i := from; i < to; i++ {
		entries = append(entries, l.entry(l.offset+i))
	}
	return protocol.VariablesResponseBody{Variables: entries}, nil
}

// grouped cuts a long list into pages, for a client that does not ask for any.
func (s *server) grouped(l list, scope engine.Frame) list {
	const most, step = 300, 100
	if l.length <= most {
		return l
	}
	size := step
	for l.length > size*most {
		size *= step
	}
	return list{length: (l.length + size - 1) / size, entry: func(i int) protocol.Variable {
		part := l
		part.offset, part.length = l.offset+i*size, min(size, l.length-i*size)
		v := fact(part.label(0)+" … "+part.label(part.length-1), count(part.length, "entry", "entries"))
		v.VariablesReference, v.NamedVariables = s.references.add(folder{func() list { return part }, scope}), part.length
		return v
	}}
}

func (l list) label(i int) string {
	if l.name == nil {
		return strconv.Itoa(l.offset + i + 1)
	}
	return render.Safe(clipTo(l.name(l.offset+i), 40))
}

// numbered names an entry of a list in which two may be alike. Clients tell
// entries apart by their names.
func numbered(i int, text string) string {
	return strconv.Itoa(i+1) + ". " + render.Safe(clipTo(strings.TrimSpace(text), 120))
}

func count(n int, one, many string) string {
	if n == 1 {
		return "1 " + one
	}
	return strconv.Itoa(n) + " " + many
}

// shown returns a value as the prompt shows it, with blanks and controls visible.
func shown(value string) string { return render.Value(clip(value)) }

func clip(text string) string { return clipTo(text, 2000) }

func clipTo(text string, most int) string {
	if len(text) <= most {
		return text
	}
	for back := 1; back < utf8.UTFMax && !utf8.RuneStart(text[most]); back++ {
		most--
	}
	return text[:most] + "…"
}

// Nobody has asked for the values in a listing, so none may keep the editor waiting.
const (
	valueTime   = time.Second
	listingTime = 3 * time.Second
)

// briefly calls look, and reports whether that ended before it had to be cut short.
func (s *server) briefly(look func()) bool {
	if !s.deadline.IsZero() && time.Now().After(s.deadline) || s.inbox.abandoned() {
		return false
	}
	fired := make(chan struct{})
	timer := time.AfterFunc(valueTime, func() {
		s.prompt.Session.Pause()
		close(fired)
	})
	if look(); timer.Stop() {
		return true
	}
	<-fired
	s.prompt.Session.Unpause()
	return false
}
