package interp

import (
	"slices"
	"strings"
	"unicode"

	"github.com/makedb/makedb/engine"
	"github.com/makedb/makedb/repl/internal/lesson"
	"github.com/makedb/makedb/repl/internal/transcript"
	"github.com/makedb/makedb/trace/render"
)

// hear takes one line from the learner, and works out what it is meant as.
func (t *tutor) hear(line string) {
	t.Session.Unpause() // a Ctrl-C may have been for a check
	switch text := strings.TrimSpace(line); {
	case len(t.pending) > 0:
		t.Feed(line)
	case text == "" && t.stage == resting:
		t.report(t.advance())
	case runsMake(text):
		t.report(t.tryMake(text))
	case t.stage == predicting && t.isAnswer(text):
		t.report(t.answer(text))
	default:
		t.Feed(line)
		t.redirect(text)
	}
	if makefile := t.room.Makefile(); makefile != t.seen && !t.Done() {
		t.report(t.edited(makefile))
	}
}

// runsMake reports whether a line is a command of make, as a page would show it.
func runsMake(text string) bool {
	words := strings.Fields(text)
	i := slices.IndexFunc(words, func(word string) bool { return strings.Index(word, "=") <= 0 })
	return i >= 0 && words[i] == "make" && !startsWithOperator(strings.Join(words[i+1:], " "))
}

func (t *tutor) tryMake(command string) error {
	output, err := t.room.Try(t.seen, transcript.Run{Command: strings.Join(strings.Fields(command), " ")})
	for line := range strings.Lines(output) {
		t.Println(render.Safe(strings.TrimSuffix(line, "\n")))
	}
	return err
}

// isAnswer tells a prediction from a command, a mistyped one, and makefile text.
func (t *tutor) isAnswer(text string) bool {
	word, rest := cutWord(text)
	switch {
	case text == "":
		return false
	case text[0] == '[' || lesson.Judge(text, t.truth) == lesson.Right:
		return true
	case strings.Contains(text, "$") || t.lines(text)[0].Kind != engine.ExpansionLine:
		return false
	case t.named(word) != nil:
		return len(word) <= len("env") && rest != "" && t.onPage(text) // as in "b a b"
	}
	return !slices.ContainsFunc(t.namesFrom(""), func(name string) bool { return len(name) > 4 && oneSlipApart(word, name) })
}

// onPage reports whether the question has every word of some text.
func (t *tutor) onPage(text string) bool {
	words := func(text string) []string {
		return strings.FieldsFunc(text, func(c rune) bool { return !unicode.IsLetter(c) && !unicode.IsDigit(c) })
	}
	known := words(t.page().Makefile + t.page().Runs[0].Command)
	return !slices.ContainsFunc(words(text), func(word string) bool { return !slices.Contains(known, word) })
}

// redirect helps a learner whose makefile text may have been meant as an answer or a repair.
func (t *tutor) redirect(text string) {
	if _, _, isCommand := t.parse(text); isCommand || text == "" || text[0] == '#' || len(t.pending) > 0 {
		return
	}
	switch {
	case t.stage == predicting && t.lines(text)[0].Kind == engine.ExpansionLine:
		t.hint("That was expanded as makefile text. If it is your prediction, type: answer %s", text)
	case t.stage == repairing && text[0] != '$':
		t.hint("That was tried out, but the file is as it was. To make it line N, type: change N %s", text)
	}
}
