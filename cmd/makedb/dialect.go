package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"strings"
	"time"

	"github.com/makedb/makedb/engine"
)

const dialectVariable = "MAKEDB_DIALECT"

func dialectNamed(name string) engine.Dialect {
	for _, d := range []engine.Dialect{engine.Make43, engine.Make381} {
		if d.String() == name {
			return d
		}
	}
	return engine.Make44
}

func (o *options) chooseDialect() error {
	if o.engine.Dialect = dialectNamed(o.dialect); o.dialect != "auto" || o.complete {
		return nil
	}
	if o.engine.NoExec {
		return errors.New("--dialect auto has to run make, which --no-exec forbids; name the dialect")
	}
	installed, ok := installedMake()
	if o.engine.Dialect = installed.dialect; ok {
		fmt.Fprintf(os.Stderr, "makedb: dialect %s, as %s is GNU Make %s\n", installed.dialect, installed.path, installed.version)
	} else {
		fmt.Fprintf(os.Stderr, "makedb: dialect %s, as there is no GNU make on PATH\n", installed.dialect)
	}
	o.passOn(dialectVariable, installed.dialect.String())
	return nil
}

// dialectNote returns a line for the prompt's banner if the make on PATH is of
// another dialect than the one in use, and otherwise "".
func (o *options) dialectNote() string {
	if o.engine.NoExec || o.dialect == "auto" {
		return ""
	}
	installed, ok := installedMake()
	if !ok || installed.dialect == o.engine.Dialect {
		return ""
	}
	return fmt.Sprintf("Following GNU Make %s; your make is %s (--dialect %s follows that).", o.engine.Dialect.Version(), installed.version, installed.dialect)
}

// An installation is the make on PATH.
type installation struct {
	path, version string
	dialect       engine.Dialect
}

// installedMake asks that make for its version, and for nothing else.
func installedMake() (installation, bool) {
	path, err := exec.LookPath("make")
	if err != nil {
		return installation{}, false
	}
	ctx, cancel := context.WithTimeout(context.Background(), 2*time.Second)
	defer cancel()
	command := exec.CommandContext(ctx, path, "--version")
	command.Env, command.WaitDelay = append(os.Environ(), "LC_ALL=C", "MAKEFLAGS=", dialectVariable+"="), time.Second
	output, _ := command.Output() // one that fails prints no version
	line, _, _ := strings.Cut(string(output), "\n")
	var major, minor int
	if _, err := fmt.Sscanf(line, "GNU Make %d.%d", &major, &minor); err != nil || strings.Contains(line, "makedb") {
		return installation{}, false
	}
	return installation{path, strings.Fields(line)[2], nearestDialect(major, minor)}, true
}

func nearestDialect(major, minor int) engine.Dialect {
	switch {
	case major < 4:
		return engine.Make381
	case major == 4 && minor < 4:
		return engine.Make43
	}
	return engine.Make44
}
