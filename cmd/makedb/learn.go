package main

import (
	"errors"

	"github.com/makedb/makedb/engine"
)

func learn(*options) (engine.Result, error) { return engine.Result{}, errors.ErrUnsupported }
