package interp

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/makedb/makedb/repl/internal/listing"
)

// settings are what the set command changes.
type settings struct {
	theme                      *listing.Theme // nil without colour
	fold, marks, json, profile bool
	explain                    bool
	width, lines               int
}

func defaults(color, full bool) settings {
	s := settings{fold: !full, marks: true, lines: 10}
	if color {
		s.theme = listing.NewTheme()
	}
	return s
}

// A setting is one row of the table of settings.
type setting struct {
	name, help string
	choices    []string // nil for a number
	get        func() string
	set        func(value string) error
}

func (in *Interpreter) settingTable() []setting {
	s := &in.settings
	color := s.theme != nil
	return []setting{
		toggle("color", "Use colour.", &color, func() { s.theme = defaults(color, false).theme }),
		toggle("explain", "Say at each step what make did, and by which rule.", &s.explain, nil),
		toggle("fold", "Shorten long values, trees, lists and stacks.", &s.fold, nil),
		choice("format", "The form of the answers about variables and targets.", "json", "text", &s.json, nil),
		amount("listsize", "How many lines list shows.", &s.lines, 1),
		toggle("marks", "Mark in source lines what is expanded as it is read, and what is deferred.", &s.marks, nil),
		toggle("profile", "Time variables and makefiles, from the next restart on.", &s.profile, nil),
		amount("width", "How many columns to fill; 0 follows the terminal.", &s.width, 0),
	}
}

func toggle(name, help string, value *bool, changed func()) setting {
	return choice(name, help, "on", "off", value, changed)
}

func choice(name, help, yes, no string, value *bool, changed func()) setting {
	get := func() string { return map[bool]string{true: yes, false: no}[*value] }
	return setting{name, help, []string{yes, no}, get, func(word string) error {
		if word != yes && word != no {
			return fmt.Errorf("%s is either %s or %s.", name, yes, no)
		}
		if *value = word == yes; changed != nil {
			changed()
		}
		return nil
	}}
}

func amount(name, help string, value *int, least int) setting {
	const most = 1 << 20
	return setting{name, help, nil, func() string { return strconv.Itoa(*value) }, func(word string) error {
		n, err := number(word, 0, least)
		if err == nil {
			*value = min(n, most)
		}
		return err
	}}
}

func (in *Interpreter) set(argument string) error {
	name, value := cutWord(argument)
	table := slices.DeleteFunc(in.settingTable(), func(s setting) bool { return name != "" && s.name != name })
	switch {
	case len(table) == 0 && strings.Contains(argument, "="):
		return errors.New("To set a variable, type the assignment alone: " + strings.TrimPrefix(argument, "var "))
	case len(table) == 0:
		return fmt.Errorf("There is no setting %s. set alone lists them.", clip(name, 40))
	case value != "":
		return table[0].set(value)
	}
	var details []detail
	for _, s := range table {
		details = append(details, detail{fmt.Sprintf("%-8s %s", s.name, s.get()), s.help})
	}
	in.showDetails(0, details)
	return nil
}
