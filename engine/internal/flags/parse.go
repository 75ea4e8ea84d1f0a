package flags

import (
	"fmt"
	"slices"
	"strings"

	"github.com/makedb/makedb/engine/internal/dialect"
	"github.com/makedb/makedb/engine/internal/words"
)

// A Syntax is the options that one dialect knows.
type Syntax struct {
	Dialect dialect.Dialect
	Options []Option
}

// NewSyntax returns the options of d.
func NewSyntax(d dialect.Dialect) *Syntax {
	return &Syntax{d, slices.DeleteFunc(Options(), func(o Option) bool { return d > o.Since })}
}

// A Complaint is about one bad option.
type Complaint struct {
	Text string
	// Spelling is set when the fault is in how the option is written. Such a
	// complaint names the program as it was called.
	Spelling bool
}

type parser struct {
	*Syntax
	flags      *Flags
	from       From
	args       []string
	complaints []Complaint
}

// Parse applies the options among args to f and returns the other arguments.
func (s *Syntax) Parse(f *Flags, args []string, from From) (operands []string, complaints []Complaint) {
	p := parser{Syntax: s, flags: f, from: from, args: args}
	for len(p.args) > 0 {
		switch arg := p.take(); {
		case arg == "--":
			return append(operands, p.args...), p.complaints
		case strings.HasPrefix(arg, "--"):
			p.long(arg)
		case len(arg) > 1 && arg[0] == '-':
			p.short(arg[1:])
		default:
			operands = append(operands, arg)
		}
	}
	return operands, p.complaints
}

func (p *parser) take() string {
	arg := p.args[0]
	p.args = p.args[1:]
	return arg
}

func (p *parser) misspelled(format string, args ...any) {
	p.complaints = append(p.complaints, Complaint{fmt.Sprintf(format, args...), true})
}

func (p *parser) short(letters string) {
	for i := range len(letters) {
		n := slices.IndexFunc(p.Options, func(o Option) bool { return o.Short == letters[i] })
		if letters[i] == '-' && !p.Dialect.Has(dialect.SortedFlags) {
			continue
		}
		if n < 0 {
			p.misspelled("invalid option -- '%s'", letters[i:i+1])
			continue
		}
		o, attached := &p.Options[n], letters[i+1:]
		if o.Argument == None {
			p.apply(o, "")
			continue
		}
		if !p.applyWithArgument(o, attached, attached != "") {
			p.misspelled("option requires an argument -- '%c'", o.Short)
		}
		return
	}
}

func (p *parser) long(arg string) {
	prefix, value, attached := strings.Cut(arg[2:], "=")
	o, names := p.abbreviated(prefix)
	switch {
	case len(names) == 0:
		p.misspelled("unrecognized option '%s'", arg)
	case o == nil:
		p.misspelled("option '%s' is ambiguous; possibilities: '--%s'", arg, strings.Join(names, "' '--"))
	case o.Argument == None && attached:
		p.misspelled("option '--%s' doesn't allow an argument", names[0])
	case !p.applyWithArgument(o, value, attached):
		p.misspelled("option '--%s' requires an argument", names[0])
	}
}

// abbreviated returns the long names that start with prefix, and their option
// if they all mean the same one. First names are listed before aliases.
func (p *parser) abbreviated(prefix string) (only *Option, names []string) {
	var aliases []string
	options := 0
	for i := range p.Options {
		o := &p.Options[i]
		for n, name := range o.Long {
			switch {
			case name == prefix:
				return o, []string{name}
			case !strings.HasPrefix(name, prefix) || only == o:
				continue
			case n == 0:
				names = append(names, name)
			default:
				aliases = slices.Insert(aliases, 0, name)
			}
			only, options = o, options+1
		}
	}
	if options > 1 {
		only = nil
	}
	return only, append(names, aliases...)
}

func (p *parser) applyWithArgument(o *Option, value string, attached bool) bool {
	switch {
	case attached:
	case o.Argument == Required && len(p.args) == 0:
		return false
	case o.Argument == Required, o.Argument == Numeric && len(p.args) > 0 && o.takesNumber(p.args[0]):
		value = p.take()
	}
	p.apply(o, value)
	return true
}

func (o *Option) takesNumber(word string) bool {
	if o.Short == 'l' {
		return word != "" && strings.Contains("0123456789.", word[:1])
	}
	return word != "" && strings.Trim(word, "0123456789") == ""
}

func (p *parser) apply(o *Option, value string) {
	if p.from == FromMakefile && o.Short != 0 && strings.IndexByte("CfhoW", o.Short) >= 0 {
		return // it is too late for these
	}
	if d := p.flags.PrintDirectory; o.Short == 'w' && d.Given && !d.On && !p.Dialect.Has(dialect.LastOptionWins) {
		return
	}
	if complaint := o.set(p.flags, value, p.from); complaint != "" {
		p.complaints = append(p.complaints, Complaint{Text: fmt.Sprintf("the '%s' option %s", o.Name(), complaint)})
	}
}

// Name returns o as it is usually written.
func (o *Option) Name() string {
	if o.Short != 0 {
		return "-" + string(o.Short)
	}
	return "--" + o.Long[0]
}

// Split turns the value of MAKEFLAGS into arguments.
func Split(value string) []string {
	var args []string
	var word []byte
	for value = words.TrimLeft(value); value != ""; {
		switch {
		case value[0] == '\\' && len(value) > 1:
			word, value = append(word, value[1]), value[2:]
		case words.IsBlank(value[0]):
			args, word, value = append(args, string(word)), word[:0], words.TrimLeft(value)
		default:
			word, value = append(word, value[0]), value[1:]
		}
	}
	if len(word) > 0 {
		args = append(args, string(word))
	}
	if len(args) > 0 && !strings.HasPrefix(args[0], "-") && !strings.Contains(args[0], "=") {
		args[0] = "-" + args[0]
	}
	return args
}
