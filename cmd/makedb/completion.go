package main

import (
	"embed"
	"io"
	"slices"
	"strings"
	"time"

	"github.com/makedb/makedb/engine"
)

type shell string

// The scripts only pass the words typed so far to --complete.
//
//go:embed completion
var scripts embed.FS

func writeCompletion(w io.Writer, s shell) error {
	script, err := scripts.ReadFile("completion/makedb." + string(s))
	if err == nil {
		_, err = w.Write(script)
	}
	return err
}

// complete serves "makedb --complete -- WORD...". It writes what the last word
// may become, one to a line, or nothing if that is a file's name.
func complete(w io.Writer, o *options) error {
	_, words := cutAt(o.engine.Args, "--")
	if len(words) == 0 {
		return nil
	}
	before, word := words[:len(words)-1], words[len(words)-1]
	var b strings.Builder
	for _, candidate := range candidates(o, before, word) {
		if strings.HasPrefix(candidate, word) && isPlainWord(candidate) {
			b.WriteString(candidate + "\n")
		}
	}
	_, err := io.WriteString(w, b.String())
	return err
}

func cutAt(words []string, separator string) (before, after []string) {
	if i := slices.Index(words, separator); i >= 0 {
		return words[:i], words[i+1:]
	}
	return words, nil
}

// isPlainWord keeps a makefile from putting shell syntax on the command line.
func isPlainWord(s string) bool {
	return !strings.ContainsFunc(s, func(c rune) bool { return c <= ' ' || c == 0x7f || strings.ContainsRune("$`'\"\\;&|<>(){}*?[]!#~", c) })
}

func candidates(o *options, before []string, word string) []string {
	previous := ""
	if len(before) > 0 {
		previous = before[len(before)-1]
	}
	table := optionTable()
	switch i := slices.IndexFunc(table, func(opt option) bool { return previous == "--"+opt.name && opt.operand != "" }); {
	case previous == "--trace-var":
		return readNames(o, before[:len(before)-1]).variables
	case previous == "--why":
		return readNames(o, before[:len(before)-1]).targets
	case i >= 0:
		return table[i].choices()
	case wantsNext(previous) && previous != "":
		return nil
	case strings.HasPrefix(word, "-"):
		return optionNames(table)
	}
	found := readNames(o, before)
	if word == "" {
		return found.targets
	}
	for _, name := range found.variables {
		found.targets = append(found.targets, name+"=")
	}
	return found.targets
}

func optionNames(table []option) []string {
	var names []string
	for _, opt := range table {
		if opt.help != "" {
			names = append(names, "--"+opt.name)
		}
	}
	for _, opt := range engine.MakeOptions(engine.Make44) {
		for _, name := range opt.Long {
			if opt.Help != "" && !slices.Contains(names, "--"+name) {
				names = append(names, "--"+name)
			}
		}
	}
	return names
}

// names collects what the makefiles define, as far as they can be read.
type names struct{ variables, targets []string }

// readNames reads the makefiles that a command line means, and runs nothing.
func readNames(o *options, words []string) *names {
	found := new(names)
	typed, err := parseOptions(slices.Concat([]string{"makedb", "--complete"}, words), o.engine.Env)
	if err != nil {
		return found
	}
	options := typed.engine
	options.Stdin, options.Stdout, options.Stderr, options.NoExec, options.Observer = nil, nil, nil, true, found
	e := engine.New(options)
	e.Listen(engine.ReadDone|engine.Failure|engine.Interrupt, nil)
	defer time.AfterFunc(2*time.Second, e.Pause).Stop()
	_, _ = e.Run() // with no directory there are no names
	return found
}

func (n *names) Observe(e engine.Event) engine.Action {
	view := e.Frame.Make().Frame().View(engine.Now)
	for _, name := range view.Names() {
		if origin := view.Lookup(name).Origin(); origin != engine.FromAutomatic && origin != engine.FromEnvironment {
			n.variables = append(n.variables, name)
		}
	}
	for _, t := range e.Frame.Make().Targets() {
		if name := t.Name(); t.Traits().HasRule && (name[0] != '.' || strings.Contains(name, "/")) {
			n.targets = append(n.targets, name)
		}
	}
	return engine.Quit
}
