package main

import (
	"fmt"
	"io"
	"strings"

	"github.com/makedb/makedb/engine"
)

const introduction = `Usage: makedb [makedb options] [make options] [VAR=value ...] [goal ...]

makedb is a debugger for GNU makefiles. Type it in place of make.

  makedb                       step through the makefile at a prompt
  makedb --trace-var CFLAGS    how did this variable get its value?
  makedb --why main.o          why is this target remade?
  makedb --post-mortem         build, and stop at the first error

A report is a dry run, as with make -n: $(shell), $(MAKE) and + lines and the
remaking of makefiles still run. For a makefile you do not trust, add --no-exec.
`

func writeHelp(w io.Writer) error {
	var b strings.Builder
	b.WriteString(introduction + "\nOptions of makedb:\n")
	for _, opt := range optionTable() {
		helpRow(&b, opt.spelling(), opt.help)
	}
	b.WriteString("\nOptions of make:\n")
	for _, opt := range engine.MakeOptions(engine.Make44) {
		if opt.Short != 'h' && opt.Short != 'v' {
			helpRow(&b, makeSpelling(opt), opt.Help)
		}
	}
	_, err := io.WriteString(w, b.String())
	return err
}

func (opt option) spelling() string { return strings.TrimSpace("--" + opt.name + " " + opt.operand) }

// makeSpelling gives the short form and the first long one.
func makeSpelling(opt engine.MakeOption) string {
	var forms []string
	if opt.Short != 0 {
		forms = append(forms, "-"+string(opt.Short))
	}
	if len(opt.Long) > 0 {
		forms = append(forms, "--"+opt.Long[0])
	}
	switch text := strings.Join(forms, ", "); {
	case opt.Optional:
		return text + "[=" + opt.Operand + "]"
	default:
		return strings.TrimSpace(text + " " + opt.Operand)
	}
}

func helpRow(b *strings.Builder, spelling, help string) {
	const column = 22
	if help == "" {
		return
	}
	if len(spelling) >= column {
		spelling += "\n" + strings.Repeat(" ", column+2)
	}
	fmt.Fprintf(b, "  %-*s%s\n", column, spelling, help)
}
