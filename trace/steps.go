package trace

import (
	"slices"
	"strings"

	"github.com/makedb/makedb/engine"
	"github.com/makedb/makedb/trace/internal/board"
)

// Steps is an expansion set out one rewrite at a time.
type Steps struct {
	// Earlier has, for a variable, the assignments that expanded their text on the spot.
	Earlier  []Stage   `json:"earlier,omitempty"`
	Rewrites []Rewrite `json:"steps"`
	// Folded is set if the budget took several steps as one, or left some out.
	Folded bool `json:"folded,omitempty"`
	Outcome
}

func (Steps) answer() {}

// A Stage is the expansion that an assignment made when it was read.
type Stage struct {
	Place
	Rewrites []Rewrite `json:"steps"`
}

// A Rewrite is the whole text at one moment. Far from the part that is about to
// change, a very long text is cut short with "…".
type Rewrite struct {
	Text string `json:"text"`
	// Start and End are the bytes about to change. They are equal once none will.
	Start  int    `json:"start"`
	End    int    `json:"end"`
	Reason string `json:"reason,omitempty"`
	// Level counts the calls of $(eval) that are reading the text.
	Level int `json:"level,omitempty"`
}

// Steps sets out the expansion of a variable, or of text with a $ in it.
func (in Inspector) Steps(subject string) Steps {
	x := traceOf(in.budgeted(), subject)
	s := Steps{Outcome: in.outcome(x)}
	s.Notes = append(s.Notes, in.surprises(x.Tree)...)
	if parts := x.Tree.Children(); len(parts) == 1 && parts[0].Kind() == engine.ReferenceNode {
		in.addEarlier(&s, parts[0])
		if !parts[0].Definition().Defined() {
			s.Notes = append(s.Notes, in.misspelling(parts[0].Name(), Place{})...)
		}
	}
	b := in.fitted(func(b *board.Board) { b.Text(x.Tree) })
	s.Rewrites, s.Folded = rewrites(b.Written), s.Folded || b.Folded || b.Full
	if b.Full && x.Err == nil {
		b = in.board()
		b.Skip(x.Value)
		s.Rewrites = append(s.Rewrites, rewrites(b.Written)...)
	}
	return s
}

func (in Inspector) addEarlier(s *Steps, reference engine.Node) {
	const most, mostOfAll = 3, 100
	pieces := slices.DeleteFunc(reference.Definition().Pieces(), func(d engine.Definition) bool { return !computed(d) })
	if n := len(pieces); n > mostOfAll || n > most && !in.Full {
		pieces, s.Folded = pieces[n-most:], true
	}
	for _, piece := range pieces {
		b := in.fitted(func(b *board.Board) { b.Piece(reference.Piece(piece)) })
		s.Earlier, s.Folded = append(s.Earlier, Stage{in.recorder.placeOf(piece), rewrites(b.Written)}), s.Folded || b.Folded || b.Full
	}
}

func (in Inspector) board() *board.Board {
	o := board.Options{Rows: 60, Context: 600, Depth: 1 << 20, Rounds: 8, Where: in.whereSet}
	if in.Full {
		o.Rows, o.Context, o.Rounds = 20_000, 4000, 1<<20
	}
	return &board.Board{Options: o}
}

// fitted goes as many variables deep as there are rows for, so that what is
// folded is the detail and never the outline.
func (in Inspector) fitted(write func(*board.Board)) *board.Board {
	const deepest = 6
	b := in.board()
	write(b)
	for depth := deepest; b.Full && !in.Full && depth > 0; depth-- {
		b = in.board()
		b.Depth = depth
		write(b)
	}
	return b
}

func (in Inspector) whereSet(d engine.Definition) string {
	phrase := in.recorder.placeOf(d).phrase()
	if _, a, _ := lastChange(d); a.For != "" {
		return phrase + " for " + a.For
	}
	return phrase
}

func rewrites(rows []board.Row) []Rewrite {
	list := []Rewrite{}
	for _, r := range rows {
		if r.Phase != board.Entering {
			list = append(list, rewrite(r))
		}
	}
	return list
}

func rewrite(r board.Row) Rewrite {
	return Rewrite{r.Before + r.Part + r.After, len(r.Before), len(r.Before) + len(r.Part), r.Reason, r.Level}
}

// StepsAt sets out what make is about to do at a Reference or Call event: the
// rewrites of the whole line from there to the next such event. It runs nothing.
func (in Inspector) StepsAt(e engine.Event) Steps {
	path := e.Frame.Path()
	b := in.board()
	b.Path, b.Phase, b.Rows = path, board.Entering, 12
	if e.Kind == engine.Reference {
		b.Phase = board.LookingUp
	}
	if path[0].Kind() == engine.StatementNode {
		b.Statement(path[0])
	} else {
		b.Text(path[0])
	}
	rows := b.Written
	var s Steps
	for i, r := range rows {
		if i > 0 && r.Phase != board.Rewriting {
			break
		}
		if r.Phase == board.Entering && i+1 < len(rows) && rows[i+1].Node == r.Node && rows[i+1].Phase == board.Rewriting {
			continue // the next row says what the call does
		}
		if s.Rewrites = append(s.Rewrites, rewrite(r)); r.Phase == board.Rewriting && r.Node.Valid() && unforeseeable(r.Node) {
			break
		}
	}
	return s
}

// unforeseeable reports whether only the run can show what follows a call.
func unforeseeable(n engine.Node) bool {
	return n.Function() == "eval" || n.Function() == "shell" && n.Incomplete() || n.Function() == "file" && !strings.Contains(n.Text().String(), "<")
}
