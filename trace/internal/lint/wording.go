package lint

import (
	"strings"
	"time"

	"github.com/makedb/makedb/engine"
	"github.com/makedb/makedb/trace/internal/show"
)

// quote sets a value off from the sentence it is in.
func quote(value string) string {
	if value == "" {
		return "empty"
	}
	return show.Quote(value)
}

// quoteCommand is quote for a command, on one line and without its prefixes.
func quoteCommand(command string) string {
	const enough = 400
	command = strings.ReplaceAll(command[:min(len(command), enough)], "\\\n", " ")
	if command = strings.Join(strings.Fields(strings.TrimLeft(command, "@-+ \t")), " "); command == "" {
		return "nothing"
	}
	return "`" + show.Short(command, 70) + "`"
}

// where names a place with its preposition.
func (p *pass) where(place engine.Place) string { return show.Where(place.Source, p.Name(place)) }

// assignmentOf returns the statement behind d, or the zero one.
func assignmentOf(d engine.Definition) engine.Assignment {
	a, _ := d.Assignment()
	return a
}

// lastChange returns the statement that last changed d's value.
func lastChange(d engine.Definition) engine.Assignment {
	if pieces := d.Pieces(); len(pieces) > 0 {
		d = pieces[len(pieces)-1]
	}
	return assignmentOf(d)
}

func clock(t time.Time) string { return t.Format("2006-01-02 15:04:05.000") }

func valueOf(d engine.Definition) string {
	if !d.Defined() {
		return "undefined"
	}
	return quote(d.Value())
}
