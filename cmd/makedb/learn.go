package main

import (
	"errors"

	"github.com/makedb/makedb/engine"
	"github.com/makedb/makedb/repl"
)

func learn(o *options) (engine.Result, error) {
	switch words := o.engine.Args[1:]; len(words) {
	case 0:
		return repl.Learn(o.promptOptions(), "")
	case 1:
		return repl.Learn(o.promptOptions(), words[0])
	}
	return engine.Result{}, errors.New("--learn takes the name of one lesson, and none of make's options")
}
