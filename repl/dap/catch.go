package dap

import (
	"fmt"
	"slices"
	"strings"

	protocol "github.com/google/go-dap"
	"github.com/makedb/makedb/engine/debug"
)

// A catch is an exception filter: one of the kinds of the prompt's catch command.
type catch struct {
	kind                debug.Kind
	filter, label, help string
	which               string // what its condition starts with, if anything
}

func catches() []catch {
	const expression = "A regular expression"
	return []catch{
		{debug.CatchError, "error", "Every error", "Also those that make goes on after. An error that ends make always stops it.", ""},
		{debug.CatchUndefined, "undefined", "Undefined variables", "At a reference that finds no variable.", "A name or a % pattern"},
		{debug.CatchShell, "shell", "$(shell)", "Before the command of a $(shell) or a != runs.", expression},
		{debug.CatchEval, "eval", "$(eval)", "Before $(eval) reads its text.", expression},
		{debug.CatchInclude, "include", "Included makefiles", "Before an included makefile is read.", "A name or a % pattern"},
		{debug.CatchSubmake, "submake", "Sub-makes", "When a sub-make starts.", "A directory"},
		{debug.CatchCommand, "command", "Recipe commands", "Before a command of a recipe runs.", expression},
	}
}

func exceptionFilters() (filters []protocol.ExceptionBreakpointsFilter) {
	for _, c := range catches() {
		condition := "if TEXT"
		if c.which != "" {
			condition = c.which + ", or if TEXT, or both"
		}
		filters = append(filters, protocol.ExceptionBreakpointsFilter{
			Filter: c.filter, Label: c.label, Description: c.help, SupportsCondition: true, ConditionDescription: condition,
		})
	}
	return filters
}

func (s *server) setCatches(a protocol.SetExceptionBreakpointsArguments) body {
	var wishes []wish
	for _, filter := range a.Filters {
		wishes = append(wishes, catchWish(filter, ""))
	}
	for _, o := range a.FilterOptions {
		wishes = append(wishes, catchWish(o.FilterId, o.Condition))
	}
	return s.replace(group{kind: debug.CatchError}, wishes)
}

// catchWish takes for a condition what follows the kind at the prompt.
func catchWish(filter, condition string) wish {
	all := catches()
	i := slices.IndexFunc(all, func(c catch) bool { return c.filter == filter })
	if i < 0 {
		return wish{err: fmt.Errorf("there is no exception filter %q", filter)}
	}
	which, text, _ := strings.Cut(" "+condition, " if ")
	if all[i].which == "" && text == "" {
		which, text = "", which
	}
	return wish{kind: all[i].kind, name: strings.TrimSpace(which), condition: text}
}
