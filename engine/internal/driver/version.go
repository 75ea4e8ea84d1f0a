package driver

import (
	"path"
	"strings"

	"github.com/makedb/makedb/engine/internal/dialect"
)

// printVersion starts as make does, since build scripts look for that.
func (r *reading) printVersion() {
	if r.versions {
		return
	}
	r.versions = true
	prefix := ""
	if r.Flags.PrintDatabase {
		prefix = "# "
	}
	r.Console.Raw(prefix + "GNU Make " + r.Dialect.Version() + " (emulated by makedb " + r.Session.Version + ")\n")
	r.Console.Raw(prefix + "Built for " + host() + "\n")
}

func (r *reading) usage() string {
	return "Usage: " + path.Base(r.Args[0]) + " [options] [target] ...\nOptions:\n" + r.syntax.Usage() +
		"\nThis program built for " + host() + "\n"
}

// wording returns what turns a message of the newest make into that of d.
func wording(d dialect.Dialect) func(string) string {
	if d.Has(dialect.StraightQuotes) {
		return func(format string) string { return format }
	}
	return strings.NewReplacer(" '", " `", "'%s' ", "`%s' ", "recipe commences", "commands commence", "recipe", "commands", "Recipe", "Commands").Replace
}
