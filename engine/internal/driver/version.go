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
	emulator := "makedb"
	if version := r.Session.Version; version != nil {
		emulator += " " + version()
	}
	r.Console.Raw(prefix + "GNU Make " + r.Dialect.Version() + " (emulated by " + emulator + ")\n")
	r.Console.Raw(prefix + "Built for " + host() + "\n")
}

func (r *reading) usage() string {
	return "Usage: " + path.Base(r.Args[0]) + " [options] [target] ...\nOptions:\n" + r.syntax.Usage() +
		"\nThis program built for " + host() + "\n"
}
