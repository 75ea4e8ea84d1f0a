package driver

import (
	"path"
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
