package main

import (
	"errors"
	"strings"

	"github.com/makedb/makedb/engine"
	"github.com/makedb/makedb/repl"
)

func learn(o *options) (engine.Result, error) {
	words := o.engine.Args[1:]
	if len(words) > 1 {
		return engine.Result{}, errors.New("--learn takes the name of one lesson, and none of make's options")
	}
	p := o.promptOptions()
	p.Learn, p.Lesson = true, strings.Join(words, "")
	return repl.Run(p)
}
