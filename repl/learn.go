package repl

import (
	"github.com/makedb/makedb/engine"
)

// Learn lists the lessons, or if name is not empty gives the one that it names,
// until the user leaves it. It reads no makefile of the user's.
func Learn(o Options, name string) (engine.Result, error) {
	return serve(o, func(p *prompt) error {
		if err := p.Learn(name); err != nil || o.Engine.Stdin == nil {
			return err
		}
		return p.converse(p.Learning)
	})
}
