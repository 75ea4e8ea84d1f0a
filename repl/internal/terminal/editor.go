package terminal

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"sync"
	"unicode/utf8"

	"github.com/chzyer/readline"
	"github.com/makedb/makedb/trace/render"
	"github.com/mattn/go-runewidth"
	"golang.org/x/term"
)

// An editor is readline, kept away from its faults. It draws the line and moves
// through history; Tab, Delete and Ctrl-Z are done here. Each of those reaches
// readline as a bell, which does nothing, and the edit is made when readline
// reports the key: to refuse a key instead would leave a read waiting, which
// would take input that is meant for a recipe.
type editor struct {
	Options
	line *readline.Instance
	keys keys

	mu     sync.Mutex
	key    rune        // the one that the bell stands for
	cooked *term.State // set while the terminal is raw
	closed bool
}

func (e *editor) start() (err error) {
	e.keys.in = e.In
	e.line, err = readline.NewEx(&readline.Config{
		Stdin: &e.keys, Stdout: e.Out, Stderr: e.Out, EOFPrompt: "quit",
		ForceUseInteractive: true, DisableAutoSaveHistory: true, HistoryLimit: remembered + 1,
		FuncGetWidth: e.width, FuncMakeRaw: e.makeRaw, FuncExitRaw: e.restore,
		FuncFilterInputRune: e.filter, Listener: readline.FuncListener(e.edit),
	})
	if err != nil {
		return err
	}
	// The empty line gives a search somewhere to start; with none, Ctrl-C in it panics.
	for _, entry := range append([]string{""}, e.History.load()...) {
		_ = e.line.SaveHistory(entry) // it has no file to fail on
	}
	return nil
}

func (e *editor) readLine(prompt string) (string, error) {
	if e.line == nil {
		if err := e.start(); err != nil {
			return "", err
		}
	}
	// Readline clears the row, which may hold output that had no newline. This
	// moves down a row only if the cursor is not at the start of one.
	fmt.Fprint(e.Out, strings.Repeat(" ", e.width())+"\r")
	e.line.SetPrompt(prompt)
	line, err := e.line.Readline()
	switch {
	case e.keys.ended.Load():
		return "", io.EOF // readline would hand over half a line
	case errors.Is(err, readline.ErrInterrupt):
		return "", ErrInterrupt
	case err == nil && e.History.add(line):
		_ = e.line.SaveHistory(line) // as in start
	case err == nil:
		_ = e.line.SaveHistory("") // which forgets the edits to older lines
	}
	return line, err
}

func (e *editor) width() int {
	columns, _ := Size(e.Screen.file)
	return columns
}

func (e *editor) makeRaw() (err error) {
	e.mu.Lock()
	defer e.mu.Unlock()
	if e.cooked == nil && !e.closed {
		e.cooked, err = makeRaw(int(e.In.Fd()))
		fmt.Fprint(e.Out, markPastes)
	}
	return err
}

func (e *editor) restore() error {
	e.mu.Lock()
	defer e.mu.Unlock()
	state := e.cooked
	if e.cooked = nil; state == nil {
		return nil
	}
	fmt.Fprint(e.Out, unmarkPastes)
	return term.Restore(int(e.In.Fd()), state)
}

// makeRaw is readline's own, which unlike term's leaves output as it is.
func makeRaw(fd int) (*term.State, error) {
	state, err := term.GetState(fd)
	if err == nil {
		_, err = readline.MakeRaw(fd)
	}
	return state, err
}

func (e *editor) close() {
	e.mu.Lock()
	if e.closed = true; e.cooked != nil {
		fmt.Fprintln(e.Out)
	}
	e.mu.Unlock()
	_ = e.restore() // a terminal that has hung up needs no restoring
}

func (e *editor) filter(key rune) (rune, bool) {
	e.mu.Lock()
	defer e.mu.Unlock()
	switch e.key = key; key {
	case readline.CharTab, readline.CharCtrlZ, readline.CharFwdSearch, deleteKey, pastedTab:
		return readline.CharBell, true
	}
	return key, true
}

func (e *editor) edit(line []rune, at int, reported rune) (_ []rune, _ int, changed bool) {
	e.mu.Lock()
	key := e.key
	e.mu.Unlock()
	switch {
	case reported != readline.CharBell:
	case key == deleteKey && at < len(line):
		return slices.Delete(line, at, at+1), at, true
	case key == pastedTab:
		return slices.Insert(line, at, '\t'), at + 1, true
	case key == readline.CharTab:
		addition := []rune(e.complete(string(line[:at])))
		return slices.Insert(line, at, addition...), at + len(addition), true
	case key == readline.CharCtrlZ:
		e.suspend()
		return line, at, true
	}
	return nil, 0, false
}

// suspend stops this process alone. Readline would stop its parent too.
func (e *editor) suspend() {
	e.line.Clean()
	_ = e.restore() // if the terminal is gone, the next read says so
	Suspend()
	_ = e.makeRaw() // as above
}

// complete returns what Tab adds to the text before the cursor, and lists the
// choices if there is nothing to add. At the start of a line it adds a tab.
func (e *editor) complete(before string) string {
	if strings.TrimLeft(before, "\t") == "" {
		return "\t"
	}
	word, candidates := e.Complete(before)
	if len(candidates) == 0 {
		return ""
	}
	common := commonPrefix(candidates[0], candidates[len(candidates)-1])
	if len(common) == len(word) && len(candidates) > 1 {
		fmt.Fprint(e.line.Stdout(), columns(candidates, e.width()))
	}
	if addition := common[len(word):]; render.Safe(addition) == addition {
		return addition
	}
	return ""
}

func commonPrefix(a, b string) string {
	for !strings.HasPrefix(b, a) {
		_, size := utf8.DecodeLastRuneInString(a)
		a = a[:len(a)-size]
	}
	return a
}

// columns lays out the first of the words in a few rows.
func columns(words []string, width int) string {
	const rows, most = 8, 120
	var shown []string
	widest := 0
	for _, word := range words[:min(len(words), most)] {
		word = render.Safe(word)
		wider := max(widest, runewidth.StringWidth(word)+2)
		if len(shown) >= rows*max(1, width/wider) {
			break
		}
		shown, widest = append(shown, word), wider
	}
	across := max(1, width/widest)
	var b strings.Builder
	for row := range slices.Chunk(shown, across) {
		for _, word := range row[:len(row)-1] {
			b.WriteString(runewidth.FillRight(word, widest))
		}
		b.WriteString(row[len(row)-1] + "\n")
	}
	if len(words) > len(shown) {
		b.WriteString("and more\n")
	}
	return b.String()
}
