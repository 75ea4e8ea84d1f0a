package main

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// An option is one of makedb's own. They cannot be abbreviated, so that all
// abbreviations keep the meaning they have for make.
type option struct {
	name, operand string
	help          string // empty for one that only the completion scripts use
	env           string // sets it too, and passes it on to sub-makes
	set           func(o *options, value string) error
}

func (opt option) apply(o *options, value string) error {
	if choices := opt.choices(); choices != nil && !slices.Contains(choices, value) {
		return fmt.Errorf("%q is not one of %s", value, strings.Join(choices, ", "))
	}
	if value == "" && opt.operand != "" {
		return errors.New("the argument is empty")
	}
	if opt.env != "" {
		o.passOn(opt.env, value)
	}
	return opt.set(o, value)
}

// choices returns the values that the option takes, if there are only a few.
func (opt option) choices() []string {
	if !strings.Contains(opt.operand, "|") {
		return nil
	}
	return strings.Split(opt.operand, "|")
}

func optionTable() []option {
	return []option{
		value("trace-var", "NAME", "Report on a variable; may be repeated, or a % pattern.", func(o *options, v string) { o.variables = append(o.variables, v) }),
		value("why", "TARGET", "Say why a target is remade or not; or 'WORD in VAR'.", func(o *options, v string) { o.why = append(o.why, v) }),
		value("blame", "NAME", "Say where each word of a variable or recipe came from.", func(o *options, v string) { o.blame = append(o.blame, v) }),
		value("env-of", "TARGET", "Show the environment of its recipe, with reasons.", func(o *options, v string) { o.envOf = append(o.envOf, v) }),
		toggle("lint", "List likely mistakes; exit 1 if there are any.", func(o *options) { o.lint = true }),
		{name: "silence", operand: "KIND", help: "Leave out findings of a kind; may be repeated.", env: "MAKEDB_SILENCE", set: silence},
		toggle("profile", "Show where the time goes.", func(o *options) { o.profile = true }),
		toggle("graph", "Write the dependency graph as DOT.", func(o *options) { o.graph = true }),
		value("compare", "4.4|4.3|3.81", "With --trace-var: show where that make differs.", func(o *options, v string) { o.compare = append(o.compare, dialectNamed(v)) }),
		value("format", "text|json|html", "Write the report in this form.", func(o *options, v string) { o.format = format(v) }),
		toggle("full", "Fold nothing in the report.", func(o *options) { o.full = true }),
		toggle("run", "Be make. With a report: really build, then report.", func(o *options) { o.run = true }),
		toggle("post-mortem", "Build, and open the prompt at the first error.", func(o *options) { o.postMortem = true }),
		value("ex", "COMMAND", "Carry out a command of the prompt; may be repeated.", func(o *options, v string) { o.startup = append(o.startup, startup{v, false}) }),
		value("script", "FILE", "Carry out the commands in FILE.", func(o *options, v string) { o.startup = append(o.startup, startup{v, true}) }),
		toggle("batch", "Exit after --ex and --script.", func(o *options) { o.batch = true }),
		toggle("learn", "List the lessons, or with a lesson's name take it.", func(o *options) { o.learn = true }),
		toggle("dap", "Speak the Debug Adapter Protocol on stdin and stdout.", func(o *options) { o.dap = true }),
		toggle("no-exec", "Start no process and write no file at all.", func(o *options) { o.engine.NoExec = true }),
		value("dialect", "4.4|4.3|3.81|auto", "Follow this GNU make; auto follows the one on PATH.", func(o *options, v string) { o.dialect = v }).from(dialectVariable),
		value("color", "auto|always|never", "When to use colour; auto heeds NO_COLOR.", func(o *options, v string) { o.color = colorMode(v) }),
		limit("max-depth", "N", "Stop expansions nested deeper (100000).", 2_000_000, func(o *options, n int) { o.engine.Limits.Depth = n }).from("MAKEDB_MAX_DEPTH"),
		limit("max-size", "MB", "Stop a value that grows larger (512).", 1<<20, func(o *options, n int) { o.engine.Limits.Size = n << 20 }).from("MAKEDB_MAX_SIZE"),
		limit("max-restarts", "N", "Stop makefiles that are remade more often (100).", 1<<30, func(o *options, n int) { o.engine.Limits.Restarts = n }).from("MAKEDB_MAX_RESTARTS"),
		value("completion", "bash|zsh|fish", "Write a completion script for that shell.", func(o *options, v string) { o.completion = shell(v) }),
		toggle("complete", "", func(o *options) { o.complete = true }),
		toggle("help", "Show this text.", func(o *options) { o.help = true }),
		toggle("version", "Show the version.", func(o *options) { o.version = true }),
	}
}

func value(name, operand, help string, set func(*options, string)) option {
	return option{name: name, operand: operand, help: help, set: func(o *options, v string) error {
		set(o, v)
		return nil
	}}
}

func toggle(name, help string, set func(*options)) option {
	return value(name, "", help, func(o *options, _ string) { set(o) })
}

func limit(name, operand, help string, most int, set func(*options, int)) option {
	return option{name: name, operand: operand, help: help, set: func(o *options, v string) error {
		n, err := strconv.Atoi(v)
		if err != nil || n < 1 || n > most {
			return fmt.Errorf("%q is not a number from 1 to %d", v, most)
		}
		set(o, n)
		return nil
	}}
}

func (opt option) from(env string) option {
	opt.env = env
	return opt
}
