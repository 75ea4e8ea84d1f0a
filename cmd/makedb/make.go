package main

import (
	"os"
	"os/signal"
	"slices"
	"strings"
	"sync"
	"syscall"
	"time"

	"github.com/makedb/makedb/engine"
)

// beMake is --run, and what every sub-make does.
func beMake(o *options) (engine.Result, error) {
	signals := sync.OnceValue(func() <-chan os.Signal { return fatalSignals() })
	if !o.engine.NoExec {
		if result, joined, err := engine.Join(o.engine.Args, o.engine.Env, signals); joined {
			return result, err
		}
	}
	// Until there is something to clean up, a signal may as well end the process itself.
	var e *engine.Engine
	catch := sync.OnceFunc(func() { go forward(signals(), e) })
	o.engine.BeforeEffect = catch
	e = engine.New(o.engine)
	time.AfterFunc(brief, catch)
	return e.Run()
}

// isPlainSubmake reports whether makedb, started so, would be make with o's settings.
func (o *options) isPlainSubmake(args, env []string) bool {
	table := optionTable()
	return engine.IsSubmake(env) && !slices.ContainsFunc(table, func(opt option) bool {
		given := func(arg string) bool { return arg == "--"+opt.name || strings.HasPrefix(arg, "--"+opt.name+"=") }
		return slices.ContainsFunc(args, given) || opt.env != "" && lookup(env, opt.env) != lookup(o.engine.Inherit, opt.env)
	})
}

// forward makes e end as make would on any of the signals.
func forward(signals <-chan os.Signal, e *engine.Engine) {
	for sig := range signals {
		if sig, ok := sig.(syscall.Signal); ok {
			e.Signal(sig)
		}
	}
}

// fatalSignals catches those after which make cleans up. Like make, it leaves
// alone one that it was told to ignore.
func fatalSignals() chan os.Signal {
	signals := make(chan os.Signal, 1)
	for _, sig := range []os.Signal{syscall.SIGINT, syscall.SIGTERM, syscall.SIGHUP, syscall.SIGQUIT} {
		if !signal.Ignored(sig) {
			signal.Notify(signals, sig)
		}
	}
	return signals
}

// exit dies of the result's signal, if it has one, so that the parent can tell.
func exit(result engine.Result) {
	switch result.Signal {
	case 0:
		os.Exit(result.Code)
	case syscall.SIGQUIT:
		os.Exit(1) // make does not dump core either
	}
	signal.Reset(result.Signal)
	if syscall.Kill(os.Getpid(), result.Signal) == nil {
		time.Sleep(100 * time.Millisecond) // another thread may be the one to get it
	}
	os.Exit(128 + int(result.Signal))
}
