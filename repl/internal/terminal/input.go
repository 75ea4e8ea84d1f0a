// Package terminal reads the prompt's lines, with editing and history where the
// terminal allows, and shows a line of progress.
package terminal

import (
	"bufio"
	"errors"
	"io"
	"os"
	"strings"
	"sync"

	"golang.org/x/term"
)

// ErrInterrupt is what ReadLine returns for Ctrl-C.
var ErrInterrupt = errors.New("interrupt")

// IsTerminal reports whether f, which may be nil, is a terminal of any kind.
func IsTerminal(f *os.File) bool { return f != nil && term.IsTerminal(int(f.Fd())) }

// Size returns the columns and rows of a terminal, or the usual ones.
func Size(f *os.File) (columns, rows int) {
	columns, rows, err := term.GetSize(int(f.Fd()))
	if err != nil || columns <= 0 || rows <= 0 {
		return 80, 24
	}
	return columns, rows
}

// Options say where lines come from.
type Options struct {
	In  *os.File
	Out io.Writer
	// Screen is Out's. If it is set and In is a terminal, lines can be edited.
	Screen *Screen
	// Complete returns the word that a line ends in, and what it may become.
	Complete func(line string) (word string, candidates []string)
	History  *History
}

// An Input is a source of lines that a signal can interrupt.
type Input struct {
	options Options
	plain   *bufio.Reader
	editor  *editor

	results    chan result
	reading    bool // a result is yet to come
	interrupts chan struct{}
	closed     chan struct{}
	closing    sync.Once
}

type result struct {
	line string
	err  error
}

// Open returns an input, which touches the terminal only within ReadLine.
func Open(o Options) *Input {
	in := &Input{options: o, results: make(chan result, 1), interrupts: make(chan struct{}), closed: make(chan struct{})}
	if o.Screen != nil && IsTerminal(o.In) {
		in.editor = &editor{Options: o}
	} else {
		in.plain = bufio.NewReader(o.In)
	}
	return in
}

// ReadLine returns the next line. The prompt is shown only on a terminal.
func (in *Input) ReadLine(prompt string) (string, error) {
	cooked := in.editor == nil && IsTerminal(in.options.In)
	if cooked {
		_, _ = io.WriteString(in.options.Out, prompt) // the next answer will meet any error
	}
	if !in.reading {
		in.reading = true
		go in.read(prompt)
	}
	r := result{err: io.EOF}
	select {
	case r = <-in.results:
		in.reading = false
	case <-in.interrupts:
		r.err = ErrInterrupt
	case <-in.closed:
	}
	if cooked && r.err != nil {
		_, _ = io.WriteString(in.options.Out, "\n") // as above
	}
	return r.line, r.err
}

func (in *Input) read(prompt string) {
	if in.editor != nil {
		line, err := in.editor.readLine(prompt)
		in.results <- result{line, err}
		return
	}
	line, err := in.plain.ReadString('\n')
	switch {
	case strings.Contains(line, "\x00") && !IsTerminal(in.options.In):
		err = errors.New("standard input is UTF-16, or not text; the prompt reads UTF-8")
	case err != nil && line != "": // the last line needs no newline, and may be all of them, with CR between
		line, err = strings.ReplaceAll(strings.TrimSuffix(line, "\r"), "\r", "\n"), nil
	}
	in.results <- result{strings.TrimPrefix(strings.TrimSuffix(line, "\n"), "\xEF\xBB\xBF"), err}
}

// Interrupt passes SIGINT on to a ReadLine that is waiting. The editor reads
// Ctrl-C as a key instead. Any goroutine may call it.
func (in *Input) Interrupt() {
	if in.editor == nil {
		select {
		case in.interrupts <- struct{}{}:
		default:
		}
	}
}

// Close restores the terminal, and ends the input. Any goroutine may call it.
func (in *Input) Close() {
	in.closing.Do(func() {
		if in.editor != nil {
			in.editor.close()
		}
		close(in.closed)
	})
}
