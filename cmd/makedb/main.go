// Makedb is a REPL and debugger for GNU makefiles.
package main

import (
	"fmt"
	"os"
	"os/signal"
	"slices"
	"syscall"
	"time"

	"github.com/makedb/makedb/engine"
)

var version = "devel"

func main() {
	signals := make(chan os.Signal, 1)
	for _, sig := range []os.Signal{syscall.SIGINT, syscall.SIGTERM, syscall.SIGHUP, syscall.SIGQUIT} {
		if !signal.Ignored(sig) {
			signal.Notify(signals, sig)
		}
	}
	args := slices.DeleteFunc(os.Args, func(arg string) bool { return arg == "--run" })
	result, joined, err := engine.Join(args, os.Environ(), signals)
	if !joined {
		o := engine.Options{Args: args, Env: os.Environ(), Stdin: os.Stdin, Stdout: os.Stdout, Stderr: os.Stderr, Version: version}
		for d := range engine.Make381 + 1 {
			if d.String() == os.Getenv("MAKEDB_DIALECT") {
				o.Dialect, o.Inherit = d, []string{"MAKEDB_DIALECT=" + d.String()}
			}
		}
		e := engine.New(o)
		go func() { e.Signal((<-signals).(syscall.Signal)) }()
		result, err = e.Run()
	}
	if err != nil {
		fmt.Fprintln(os.Stderr, "makedb:", err)
		os.Exit(2)
	}
	if result.Signal == syscall.SIGQUIT {
		os.Exit(1)
	}
	if result.Signal != 0 {
		signal.Reset(result.Signal)
		_ = syscall.Kill(os.Getpid(), result.Signal)
		time.Sleep(time.Second)
	}
	os.Exit(result.Code)
}
