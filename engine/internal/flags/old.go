package flags

import (
	"slices"
	"strconv"
	"strings"
)

// formatReversed is Format for the oldest dialect, which goes through its table
// backwards and starts a new word after each argument and each long option.
func (s *Syntax) formatReversed(f *Flags, whole bool) string {
	const order = "--warn-undefined-variables --no-print-directory -w -v -t -s -R -r -q -p -n -L -l -k --jobserver-fds -j -I -i -e --debug -d -B"
	var b strings.Builder
	for name := range strings.FieldsSeq(order) {
		o := &s.Options[slices.IndexFunc(s.Options, func(o Option) bool { return o.Name() == name })]
		if !whole && o.Argument != None {
			continue
		}
		for _, value := range oldValues(o, f) {
			b.WriteString(o.oldSpelling(value))
		}
	}
	return strings.TrimSuffix(b.String(), " -")
}

func oldValues(o *Option, f *Flags) []string {
	switch {
	case o.values == nil:
		return when(f.JobserverAuth != "", f.JobserverAuth)
	case o.Short == 'j' && f.JobserverAuth != "":
		return []string{""}
	case o.Short == 'j' && f.Jobs > 0:
		return when(f.Jobs > 1, strconv.Itoa(f.Jobs))
	}
	return o.values(f)
}

func (o *Option) oldSpelling(value string) string {
	switch {
	case o.Short != 0 && o.Argument == None:
		return string(o.Short)
	case o.Short != 0:
		return strings.TrimSuffix(string(o.Short)+" "+Quote(value), " ") + " -"
	case o.Argument == None:
		return " " + o.Name() + " -"
	}
	return " " + o.Name() + "=" + Quote(value) + " -"
}
