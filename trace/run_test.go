package trace_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/makedb/makedb/engine"
	"github.com/makedb/makedb/trace"
	"github.com/makedb/makedb/trace/render"
)

// A project is a makefile, and how it is called.
type project struct {
	makefile string
	// files are made in order, each newer than the one before. A name that ends in / is a folder.
	files     []string
	args, env []string
	dialect   engine.Dialect
	options   trace.Options
	noExec    bool
}

func (p project) write(t testing.TB) string {
	t.Helper()
	dir := t.TempDir()
	check(t, os.WriteFile(filepath.Join(dir, "Makefile"), []byte(p.makefile), 0o666))
	for _, name := range p.files {
		check(t, os.MkdirAll(filepath.Dir(dir+"/"+name), 0o777))
		if !strings.HasSuffix(name, "/") {
			check(t, os.WriteFile(filepath.Join(dir, name), nil, 0o666))
		}
	}
	for i, name := range p.files {
		stamp := time.Date(2020, 1, 1+i, 12, 0, 0, 0, time.Local)
		check(t, os.Chtimes(filepath.Join(dir, name), stamp, stamp))
	}
	return dir
}

// record makes a dry run.
func (p project) record(t testing.TB) *trace.Recorder {
	t.Helper()
	p.options.Dialect = p.dialect
	recorder := trace.NewRecorder(p.options)
	e := engine.New(engine.Options{
		Args: append([]string{"make", "-n"}, p.args...), Env: append([]string{"PATH=" + os.Getenv("PATH")}, p.env...),
		Dir: p.write(t), Dialect: p.dialect, NoExec: p.noExec, Observer: recorder,
	})
	e.Listen(recorder.Events(), nil)
	_, err := e.Run()
	check(t, err)
	return recorder
}

func (p project) inspect(t testing.TB) trace.Inspector {
	t.Helper()
	recorder := p.record(t)
	return recorder.Inspect(recorder.Makes()[0].Frame().View(engine.Now))
}

func check(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// says checks that an answer has each phrase, however it is laid out. One that
// starts with ! must be absent.
func says(t *testing.T, answer trace.Answer, phrases ...string) {
	t.Helper()
	var text strings.Builder
	check(t, render.Text(&text, answer, render.Style{Width: 160}))
	flat := strings.Join(strings.Fields(text.String()), " ")
	for _, phrase := range phrases {
		if phrase, absent := strings.CutPrefix(phrase, "!"); strings.Contains(flat, phrase) == absent {
			t.Errorf("has %q: %t, in\n%s", phrase, absent, &text)
		}
	}
}
