package engine

import "github.com/makedb/makedb/engine/internal/flags"

// A MakeOption is one of make's own options.
type MakeOption struct {
	Short    byte // 0 if there is none
	Long     []string
	Operand  string // the name of its argument, if it takes one
	Optional bool   // the argument may be left out
	Help     string // empty for one that only makes pass to each other
}

// MakeOptions returns the options that d knows.
func MakeOptions(d Dialect) []MakeOption {
	var list []MakeOption
	for _, o := range flags.NewSyntax(d).Options {
		list = append(list, MakeOption{o.Short, o.Long, o.Operand, o.Argument > flags.Required, o.Help})
	}
	return list
}
