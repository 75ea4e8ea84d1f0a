package flags

import (
	"cmp"
	"slices"
	"strings"

	"github.com/makedb/makedb/engine/internal/dialect"
)

// This file has the shapes that the rows of the option table take.

func when(given bool, value string) []string {
	if given {
		return []string{value}
	}
	return nil
}

func ignored(short byte) Option {
	return Option{Short: short, Help: "Has no effect.", Since: always, set: func(*Flags, string, From) string { return "" }}
}

func toggle(short byte, long, help string, field func(*Flags) *bool) Option {
	return Option{
		Short: short, Long: strings.Fields(long), Help: help, Since: always,
		set:    func(f *Flags, _ string, _ From) string { *field(f) = true; return "" },
		values: func(f *Flags) []string { return when(*field(f), "") },
	}
}

func choice(short byte, long, help string, on bool, field func(*Flags) *Choice) Option {
	return Option{
		Short: short, Long: strings.Fields(long), Help: help, Since: always,
		set:    func(f *Flags, _ string, from From) string { field(f).set(on, from); return "" },
		values: func(f *Flags) []string { return when(field(f).Given && field(f).On == on, "") },
	}
}

const needsText = "requires a non-empty string argument"

func text(short byte, long, operand, help string, field func(*Flags) *string) Option {
	return Option{
		Short: short, Long: strings.Fields(long), Argument: Required, Operand: operand, Help: help, Since: always,
		set: func(f *Flags, arg string, _ From) string {
			if arg == "" {
				return needsText
			}
			*field(f) = arg
			return ""
		},
		values: func(f *Flags) []string { return when(*field(f) != "", *field(f)) },
	}
}

// list is an option that collects its arguments. Only -f and -C mean more when repeated.
func list(short byte, long, operand, help string, field func(*Flags) *[]string) Option {
	return Option{
		Short: short, Long: strings.Fields(long), Argument: Required, Operand: operand, Help: help, Since: always,
		set: func(f *Flags, arg string, _ From) string {
			if arg == "" {
				return needsText
			}
			if short == 'f' || short == 'C' || !slices.Contains(*field(f), arg) {
				*field(f) = append(*field(f), arg)
			}
			return ""
		},
		values: func(f *Flags) []string { return *field(f) },
	}
}

// private keeps o out of MAKEFLAGS.
func (o Option) private() Option {
	o.values = nil
	return o
}

func (o Option) since(d dialect.Dialect) Option {
	o.Since = d
	return o
}

// orElse makes o's argument optional.
func (o Option) orElse(fallback string) Option {
	set := o.set
	o.Argument = Optional
	o.set = func(f *Flags, arg string, from From) string { return set(f, cmp.Or(arg, fallback), from) }
	return o
}
