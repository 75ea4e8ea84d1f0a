package driver

import (
	"runtime"
	"strconv"
	"strings"

	"github.com/makedb/makedb/engine/internal/builtin"
	"github.com/makedb/makedb/engine/internal/dialect"
	"github.com/makedb/makedb/engine/internal/proc"
	"github.com/makedb/makedb/engine/internal/rules"
	"github.com/makedb/makedb/engine/internal/source"
	"github.com/makedb/makedb/engine/internal/update"
	"github.com/makedb/makedb/engine/internal/vars"
	"github.com/makedb/makedb/engine/internal/words"
)

func (r *reading) setDefault(name, value string) *vars.Def {
	return r.Define(name, source.Plain(value), vars.Simple, vars.Default)
}

// defineConstants sets the variables that no option has a say in.
func (r *reading) defineConstants() {
	r.setDefault(".VARIABLES", "")
	r.setDefault(".FEATURES", builtin.Features(r.Dialect))
	if r.Has(dialect.OneShell) {
		r.setDefault(".RECIPEPREFIX", "")
		r.setDefault(".SHELLFLAGS", "-c")
	}
	if r.Has(dialect.TerminalVariables) {
		r.setDefault(".LOADED", "")
	}
}

func (r *reading) importEnvironment() {
	for _, entry := range r.Env {
		name, _, ok := strings.Cut(entry, "=")
		if !ok || name == "" || name == "MAKE_RESTARTS" {
			continue
		}
		value := r.Imported(entry).From(len(name) + 1)
		if d := r.DefineExported(name, value, vars.Environment); name == "SHELL" {
			d.Export = vars.Unexported // children get the one that make got
		}
	}
	if r.restarts > 0 {
		r.DefineExported("MAKE_RESTARTS", source.Plain(strconv.Itoa(r.restarts)), vars.Environment).Export = vars.Unexported
	}
}

// defineSettings sets the variables that describe this invocation.
func (r *reading) defineSettings() {
	command := r.Args[0]
	if strings.Contains(command, "/") && !strings.HasPrefix(command, "/") {
		command = r.start + "/" + command
	}
	r.setDefault("MAKE_COMMAND", command)
	r.Define("MAKE", source.Plain("$(MAKE_COMMAND)"), vars.Recursive, vars.Default)
	r.setDefault("MAKE_VERSION", r.Dialect.Version())
	r.setDefault("MAKEFILES", "").Export = vars.ExportIfSet
	r.Define("CURDIR", source.Plain(r.System.Root.Path), vars.Simple, vars.File)
	r.Define(".DEFAULT_GOAL", source.Plain(""), vars.Simple, vars.File)
	r.Define("MAKEFILE_LIST", source.Plain(""), vars.Simple, vars.File)
	r.Define("MAKELEVEL", source.Plain(strconv.Itoa(r.Level)), vars.Simple, vars.Environment)
	if r.Has(dialect.TerminalVariables) {
		r.setDefault("MAKE_HOST", host())
		r.defineTerminal("MAKE_TERMOUT", r.Console.Stdout.Terminal())
		r.defineTerminal("MAKE_TERMERR", r.Console.Stderr.Terminal())
	}
	r.defineGoals()
	r.defineOverrides()
	r.defineShell()
	for _, c := range "@%*<?^+" {
		name := string(c)
		r.Define(name+"D", source.Plain("$(patsubst %/,%,$(dir $"+name+"))"), vars.Recursive, vars.Automatic)
		r.Define(name+"F", source.Plain("$(notdir $"+name+")"), vars.Recursive, vars.Automatic)
	}
}

func (r *reading) defineGoals() {
	if len(r.Goals) == 0 {
		return
	}
	names := make([]string, len(r.Goals))
	for i, f := range r.Goals {
		names[i] = f.Name
	}
	r.setDefault("MAKECMDGOALS", strings.Join(names, " "))
}

func (r *reading) defineTerminal(name, terminal string) {
	if terminal != "" && r.Global(name) == nil {
		r.setDefault(name, terminal).Export = vars.Exported
		r.Vars.Note(r.Vars.Intern(name))
	}
}

// defineShell sees to it that SHELL never comes from the environment.
func (r *reading) defineShell() {
	d := r.setDefault("SHELL", proc.DefaultShell)
	if d.Value == "" || d.Origin == vars.Environment || d.Origin == vars.EnvironmentOverride {
		d.Origin = vars.Default // so that it gives way
		r.Define("SHELL", source.Plain(proc.DefaultShell), d.Flavor, vars.File)
	}
}

func host() string {
	machine := map[string]string{"amd64": "x86_64", "arm64": "aarch64", "386": "i686"}[runtime.GOARCH]
	switch {
	case machine == "":
		machine = runtime.GOARCH
	case runtime.GOOS == "linux" && runtime.GOARCH != "arm64":
		return machine + "-pc-linux-gnu"
	}
	switch runtime.GOOS {
	case "linux":
		return machine + "-unknown-linux-gnu"
	case "darwin":
		return machine + "-apple-darwin"
	}
	return machine + "-unknown-" + runtime.GOOS
}

func (r *reading) defineBuiltins() {
	if !r.Flags.NoVariables {
		for _, v := range builtin.Variables(r.Dialect) {
			r.Define(v.Name, source.Plain(v.Value), vars.Recursive, vars.Default)
		}
	}
	r.Rules.Enter(".DEFAULT")
	suffixes := r.Rules.Enter(".SUFFIXES")
	if r.setDefault("SUFFIXES", ""); r.Flags.NoRules {
		return
	}
	r.setDefault("SUFFIXES", builtin.Suffixes(r.Dialect))
	for _, name := range words.All(builtin.Suffixes(r.Dialect)) {
		f := r.Rules.Enter(name)
		f.Builtin, suffixes.Deps = true, append(suffixes.Deps, rules.Dep{File: f})
	}
	for _, rule := range builtin.SuffixRules(r.Dialect) {
		f := r.Rules.Enter(rule.Name)
		f.Builtin, f.Recipe = true, update.BuiltinRecipe(rule.Value)
	}
	suffixes.Builtin = true
}

// dropBuiltins carries out an -r or -R that a makefile added to MAKEFLAGS.
func (r *reading) dropBuiltins() {
	f := r.Flags
	if f.NoRules = f.NoRules || f.NoVariables; !r.Has(dialect.GnuMakeflags) {
		return
	}
	if suffixes := r.Rules.Lookup(".SUFFIXES"); f.NoRules {
		if r.setDefault("SUFFIXES", ""); suffixes.Builtin {
			suffixes.Deps = nil
		}
		for _, rule := range builtin.SuffixRules(r.Dialect) {
			if f := r.Rules.Lookup(rule.Name); f != nil && f.Recipe != nil && !f.IsTarget && r.Has(dialect.MakeflagsAtOnce) {
				f.Recipe = nil
			}
		}
	}
	if f.NoVariables {
		for _, v := range builtin.Variables(r.Dialect) {
			r.Forget(v.Name, vars.Default)
		}
	}
}
