package lesson

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"time"

	"github.com/makedb/makedb/engine"
	"github.com/makedb/makedb/repl/internal/transcript"
)

// A Room is a temporary folder in which a lesson's makefile is run.
type Room struct {
	root    string
	base    engine.Options
	running atomic.Pointer[engine.Engine]
}

// OpenRoom makes the folder. Of the user's options it keeps only the program for
// sub-makes and how to find commands, so that nothing else can change an answer.
func OpenRoom(user engine.Options) (*Room, error) {
	program := "make"
	if len(user.Args) > 0 {
		program = user.Args[0]
	}
	if absolute, err := filepath.Abs(program); err == nil && strings.Contains(program, "/") {
		program = absolute
	}
	env := slices.DeleteFunc(slices.Clone(user.Env), func(entry string) bool { return !strings.HasPrefix(entry, "PATH=") })
	root, err := os.MkdirTemp("", "makedb-lesson-")
	if err != nil {
		return nil, fmt.Errorf("a lesson needs a temporary folder: %w", err)
	}
	return &Room{root: root, base: engine.Options{Args: []string{program}, Env: env, Version: user.Version, Isolate: true}}, nil
}

// Close removes the folder.
func (r *Room) Close() error { return os.RemoveAll(r.root) }

// desk is where the learner works, and bench where answers are checked.
const desk, bench = "desk", "bench"

// Options returns how to run a command of make on the learner's makefile.
func (r *Room) Options(run transcript.Run) engine.Options {
	o := r.base
	env, args := run.Make()
	o.Dir, o.Env, o.Args = filepath.Join(r.root, desk), slices.Concat(o.Env, env), slices.Concat(o.Args, args)
	return o
}

// Makefile returns the learner's makefile as it is now, or "" if it is gone.
func (r *Room) Makefile() string {
	text, _ := os.ReadFile(filepath.Join(r.root, desk, "Makefile"))
	return string(text)
}

// Put leaves the learner with the given makefile, and no other file.
func (r *Room) Put(makefile string) error { return r.put(desk, makefile) }

func (r *Room) put(folder, makefile string) error {
	dir := filepath.Join(r.root, folder)
	return errors.Join(os.RemoveAll(dir), os.MkdirAll(dir, 0o700), os.WriteFile(filepath.Join(dir, "Makefile"), []byte(makefile), 0o600))
}

// Try runs a command of make on a makefile, away from the learner's files, and
// returns all that it prints.
func (r *Room) Try(makefile string, run transcript.Run) (string, error) {
	const patience = 30 * time.Second
	if err := r.put(bench, makefile); err != nil {
		return "", err
	}
	o, out := r.Options(run), &capture{}
	o.Dir, o.Stdout, o.Stderr = filepath.Join(r.root, bench), out, out
	e := engine.New(o)
	r.running.Store(e)
	defer time.AfterFunc(patience, r.Interrupt).Stop()
	_, err := e.Run()
	if r.running.Swap(nil) == nil {
		return "", errors.New("Make was stopped before it had finished.")
	}
	return string(out.text), err
}

// Interrupt ends a Try that is in progress. Any goroutine may call it.
func (r *Room) Interrupt() {
	if e := r.running.Swap(nil); e != nil {
		e.Stop()
	}
}

// A capture keeps the start of what is written to it, which is all that an answer can need.
type capture struct {
	mu   sync.Mutex
	text []byte
}

func (c *capture) Write(p []byte) (int, error) {
	const most = 1 << 16
	c.mu.Lock()
	defer c.mu.Unlock()
	c.text = append(c.text, p[:min(len(p), most-len(c.text))]...)
	return len(p), nil
}
