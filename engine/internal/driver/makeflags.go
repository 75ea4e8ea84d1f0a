package driver

import (
	"strings"

	"github.com/makedb/makedb/engine/internal/dialect"
	"github.com/makedb/makedb/engine/internal/eval"
	"github.com/makedb/makedb/engine/internal/flags"
	"github.com/makedb/makedb/engine/internal/source"
	"github.com/makedb/makedb/engine/internal/vars"
)

// The variables through which MAKEFLAGS passes on what is not an option. No
// makefile would choose such names.
const (
	commandVariables = "-*-command-variables-*-"
	evalFlags        = "-*-eval-flags-*-"
)

// defineOverrides puts the command line's variables and --eval in the form in
// which sub-makes receive them.
func (r *reading) defineOverrides() {
	var evals, assignments []string
	for _, text := range r.Flags.Evals {
		evals = append(evals, "--eval="+flags.Quote(text))
	}
	if len(evals) > 0 {
		r.Define(evalFlags, source.Plain(strings.Join(evals, " ")), vars.Simple, vars.Automatic)
	}
	for _, name := range r.overrides {
		if d := r.Global(name); d != nil && d.Flavor == vars.Simple {
			assignments = append(assignments, flags.Quote(name)+":="+flags.Quote(d.Value))
		} else if d != nil {
			assignments = append(assignments, flags.Quote(name)+"="+flags.Quote(d.Value))
		}
	}
	if len(assignments) == 0 {
		return
	}
	r.Define(commandVariables, source.Plain(strings.Join(assignments, " ")), vars.Simple, vars.Automatic)
	origin := vars.Default
	if !r.Has(dialect.MakeflagsAtOnce) {
		origin = vars.Environment
	}
	r.Define("MAKEOVERRIDES", source.Plain("${"+commandVariables+"}"), vars.Recursive, origin)
}

func (r *reading) enter(s stage) {
	r.stage = s
	r.defineMakeflags()
}

// passedOn returns the options that sub-makes get at this stage.
func (r *reading) passedOn() *flags.Flags {
	f := *r.Flags
	if r.stage == remakingMakefiles {
		f.DryRun, f.Touch, f.Question = false, false, false
	}
	if !r.Has(dialect.LastOptionWins) {
		f.KeepGoing.Given, f.Silent.Given = f.KeepGoing.On, f.Silent.On
	}
	return &f
}

// defineMakeflags writes the options back to MAKEFLAGS and MFLAGS.
func (r *reading) defineMakeflags() {
	whole := r.stage != readingMakefiles || r.Has(dialect.MakeflagsAtOnce)
	options := r.syntax.Format(r.passedOn(), whole)
	mflags := options
	if r.Has(dialect.SortedFlags) {
		mflags = strings.TrimPrefix(options, " ")
	}
	if mflags != "" && mflags[0] != '-' {
		mflags = "-" + mflags
	}
	r.defineFlags("MFLAGS", mflags, vars.Environment)
	if whole && options == "" && !r.Has(dialect.SortedFlags) {
		options = strings.TrimPrefix(r.operands(), " -- ")
	} else if whole {
		options += r.operands()
	}
	origin := vars.File
	if r.Flags.EnvOverrides {
		origin = vars.EnvironmentOverride
	}
	r.defineFlags("MAKEFLAGS", options, origin)
}

// defineFlags exports the variable, unless a makefile has since said otherwise.
func (r *reading) defineFlags(name, value string, origin vars.Origin) {
	if r.FlagsChanged == nil && r.stage == readingMakefiles {
		r.DefineExported(name, source.Plain(value), origin)
	} else {
		r.Define(name, source.Plain(value), vars.Recursive, origin)
	}
}

func (r *reading) operands() string {
	text, overrides := "", "MAKEOVERRIDES"
	if len(r.Flags.Evals) > 0 {
		text = " $(" + evalFlags + ")"
	}
	if r.Posix {
		overrides = commandVariables
	}
	if d := r.Global(overrides); d != nil && d.Value != "" {
		text += " -- $(" + overrides + ")"
	}
	return text
}

// flagsChanged takes in what a makefile has done to MAKEFLAGS.
func (r *reading) flagsChanged(x *eval.Evaluator, origin vars.Origin) {
	r.reparse(x, "MAKEFLAGS", origin)
	r.findIncludeDirs()
	r.defineMakeflags()
}

func (r *reading) reparse(x *eval.Evaluator, name string, origin vars.Origin) {
	jobs, evals := r.Flags.Jobs, r.Flags.Evals
	x.Quietly(func() { r.parseVariable(x, name, flags.FromMakefile, origin) })
	if r.Flags.Evals = evals; r.commandJobs != 0 {
		r.Flags.Jobs = jobs
	}
	r.Console.Commented = r.Flags.PrintDatabase
}

// afterReading takes in the options that the makefiles have asked for.
func (r *reading) afterReading() {
	origin := vars.Environment
	if !r.Has(dialect.MakeflagsAtOnce) {
		origin = vars.CommandLine
	}
	if r.Has(dialect.GnuMakeflags) {
		r.reparse(r.Evaluator, "GNUMAKEFLAGS", origin)
		r.Define("GNUMAKEFLAGS", source.Plain(""), vars.Simple, vars.Override)
	}
	r.reparse(r.Evaluator, "MAKEFLAGS", origin)
	r.dropBuiltins()
	r.startJobserver()
	r.startSync()
	r.defineMakeflags()
	r.prepare()
}
