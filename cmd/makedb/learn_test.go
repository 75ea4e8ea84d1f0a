package main

import (
	"os"
	"path/filepath"
	"syscall"
	"testing"
)

func TestALessonAtATerminal(t *testing.T) {
	u := sitDown(t, "", "TMPDIR=$HOME exec makedb --learn append")
	u.sees(`What does .make. print\?(?s:.*)\(predict\) `)
	u.presses("s 1 r 2\r")
	u.sees(`Right\.(?s:.*)\(Enter goes on\) `)
	u.presses("\r")
	u.sees(`2 of 3(?s:.*)\(predict\) `)
	u.presses("pass\r")
	u.sees(`\(Enter goes on\) `)
	u.presses("\r")
	u.sees(`3 of 3(?s:.*)\(repair\) `)

	// Ctrl-C ends a check that would not end by itself.
	started := filepath.Join(u.dir, "started")
	u.presses("change 4 all: ; @touch '" + started + "'; sleep 1000\r")
	u.await("the check to start", func() bool { _, err := os.Stat(started); return err == nil })
	u.presses("\x03")
	u.sees(`stopped before(?s:.*)\(repair\) `)

	// Not even a signal leaves the folder behind.
	folders := func() int { names, _ := filepath.Glob(filepath.Join(u.dir, "makedb-lesson-*")); return len(names) }
	if n := folders(); n != 1 {
		t.Fatalf("%d folders during the lesson", n)
	}
	u.must(u.command.Process.Signal(syscall.SIGTERM))
	u.await("the folder to go", func() bool { return folders() == 0 })
}
