// Package dump prints the database for -p. Tools parse that output, so it has
// make's form. It leaves out the statistics of make's own data structures, and
// lists names in the order they were first seen rather than by hash.
package dump

import (
	"fmt"
	"strings"
	"time"

	"github.com/makedb/makedb/engine/internal/dialect"
	"github.com/makedb/makedb/engine/internal/eval"
	"github.com/makedb/makedb/engine/internal/rules"
	"github.com/makedb/makedb/engine/internal/syntax"
	"github.com/makedb/makedb/engine/internal/vars"
)

type printer struct {
	*eval.Evaluator
	prefix byte // the recipe prefix that a reader of the output would be using
}

// Print writes all variables and rules.
func Print(x *eval.Evaluator) {
	p, now := printer{x, '\t'}, time.Now().Format(time.ANSIC)
	p.printf("\n# Make data base, printed on %s\n\n# Variables\n\n", now)
	for _, sym := range x.Vars.Defined {
		p.variable("", sym.Global.Def)
	}
	p.patternVariables()
	p.printf("\n# Directories\n\n")
	p.patterns()
	p.printf("\n# Files\n")
	for _, f := range x.Rules.Files() {
		for ; f != nil && f.Renamed == nil; f = f.Next {
			p.file(f)
		}
	}
	p.printf("\n# files hash-table stats:\n# Load=%d\n", len(x.Rules.Files()))
	p.searchPaths()
	p.printf("\n# Finished Make data base on %s\n\n", now)
}

func (p *printer) printf(format string, args ...any) {
	p.Console.Raw(p.Console.Sprintf(format, args...))
}

var origins = [...]string{
	vars.Default: "default", vars.Environment: "environment", vars.File: "makefile", vars.EnvironmentOverride: "environment under -e",
	vars.CommandLine: "command line", vars.Override: "'override' directive", vars.Automatic: "automatic",
}

func (p *printer) variable(prefix string, d *vars.Def) {
	if !d.Defined() {
		return
	}
	if p.printf("# " + origins[d.Origin]); d.Private {
		p.printf(" private")
	}
	if d.Loc.Known() {
		p.printf(" (from '%s', line %d)", d.Loc.Src.Name, d.Loc.Line)
	}
	name := d.Var.Symbol.Name
	switch p.printf("\n%s", prefix); {
	case d.Flavor == vars.Recursive && strings.Contains(d.Value, "\n"):
		p.printf("define %s\n%s\nendef\n", name, d.Value)
	case d.Value != "" && strings.TrimSpace(d.Value) == "":
		p.printf("%s %s $(subst ,,%s)\n", name, operator(d), d.Value)
	case d.Flavor == vars.Simple:
		p.printf("%s := %s\n", name, strings.ReplaceAll(d.Value, "$", "$$"))
	default:
		p.printf("%s %s %s\n", name, operator(d), d.Value)
	}
}

func operator(d *vars.Def) syntax.Operator {
	switch {
	case d.Flavor == vars.Simple:
		return syntax.OpSimple
	case d.Appends:
		return syntax.OpAppend
	}
	return syntax.OpRecursive
}

func (p *printer) patternVariables() {
	all := p.Rules.PatternVars.All
	p.printf("\n# Pattern-specific Variable Values\n")
	for _, v := range all {
		d := *v.Def
		d.Flavor = vars.Simple // as make shows them all
		p.printf("\n%s :\n", v.Pattern)
		p.variable("# ", &d)
	}
	if len(all) == 0 {
		p.printf("\n# No pattern-specific variable values.\n")
	} else {
		p.printf("\n# %d pattern-specific variable values", len(all))
	}
}

func (p *printer) patterns() {
	terminal := 0
	p.printf("# Implicit Rules\n")
	for _, rule := range p.Rules.Patterns {
		p.printf("\n%s\n", rule)
		if p.recipe(rule.Recipe); rule.Terminal {
			terminal++
		}
	}
	if n := len(p.Rules.Patterns); n == 0 {
		p.printf("\n# No implicit rules.\n")
	} else {
		p.printf("\n# %d implicit rules, %d (%.1f%%) terminal.", n, terminal, 100*float64(terminal)/float64(n))
	}
}

func (p *printer) recipe(r *rules.Recipe) {
	if r == nil {
		return
	}
	place := "(built-in)"
	if r.Loc.Known() {
		place = fmt.Sprintf(p.Console.Reword("(from '%s', line %d)"), r.Loc.Src.Name, r.Loc.Line)
	}
	p.printf("#  recipe to execute %s:\n", place)
	for _, line := range r.Written {
		if !p.Has(dialect.StraightQuotes) {
			line = syntax.TrimLeft(line)
		}
		p.printf("%c%s\n", p.prefix, line.S)
	}
	p.note(!p.Has(dialect.StraightQuotes) && r.Loc.Known(), "\t")
}

func (p *printer) searchPaths() {
	search := p.Rules.Search
	p.printf("# VPATH Search Paths\n\n")
	for _, v := range search.Vpaths {
		p.printf("vpath %s %s\n", v.Pattern, strings.Join(v.Dirs, ":"))
	}
	if n := len(search.Vpaths); n == 0 {
		p.printf("# No 'vpath' search paths.\n")
	} else {
		p.printf("\n# %d 'vpath' search paths.\n", n)
	}
	if len(search.General) == 0 {
		p.printf("\n# No general ('VPATH' variable) search path.\n")
	} else {
		p.printf("\n# General ('VPATH' variable) search path:\n# %s\n", strings.Join(search.General, ":"))
	}
}
