package main

import (
	"strings"

	"github.com/makedb/makedb/trace"
)

// silence takes the kinds of finding in a list with commas.
func silence(o *options, list string) error {
	for name := range strings.SplitSeq(list, ",") {
		kind, err := trace.ParseFindingKind(strings.TrimSpace(name))
		if err != nil {
			return err
		}
		o.silenced = append(o.silenced, kind)
	}
	return nil
}
