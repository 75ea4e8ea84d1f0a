package engine_test

import (
	"fmt"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/makedb/makedb/engine"
)

const branchy = `ifeq (a,b)
A = 1
  ifdef X
B := 2 \
  3
  endif
else ifdef MAKE
C = 3
else ifdef Y
define D
endif
endef
else
E += 5
endif
.RECIPEPREFIX = >
all:
ifndef MAKE
>F=1 run
endif
.RECIPEPREFIX =
$(eval ifdef X${NL}G = 7${NL}endif)
`

// skips keeps the Skipped events of a run.
type skips struct {
	make  engine.Make
	lines []string
}

func (s *skips) Observe(e engine.Event) engine.Action {
	s.make = e.Frame.Make()
	s.note(e)
	return engine.Proceed
}

func (s *skips) note(e engine.Event) {
	cause, _ := e.Cause()
	s.lines = append(s.lines, fmt.Sprintf("%q in %q because of %q", e.Name(), e.Frame.Text(), cause.Frame.Text()))
}

func TestSkipsAreWorkedOutAgain(t *testing.T) {
	var live, again skips
	o := fuzzOptions(t, "define NL\n\n\nendef\n"+branchy, 0)
	o.Observer = &live
	e := engine.New(o)
	e.Listen(engine.Skipped, nil)
	if result, err := e.Run(); err != nil || result.Code != 0 {
		t.Fatal(result.Err, err)
	}
	for branch := range live.make.Branches() {
		for _, skip := range branch.Skips() {
			again.note(skip)
		}
	}
	want := []string{
		`"A" in "A = 1" because of "ifeq (a,b)"`,
		`"B" in "B := 2 3" because of "ifeq (a,b)"`,
		`"D" in "define D" because of "else ifdef MAKE"`,
		`"E" in "E += 5" because of "else ifdef MAKE"`,
		`"" in ">F=1 run" because of "ifndef MAKE"`,
		`"G" in "G = 7" because of "ifdef X"`,
	}
	for name, got := range map[string][]string{"heard": live.lines, "worked out": again.lines} {
		if diff := cmp.Diff(want, got); diff != "" {
			t.Errorf("%s (-want +got):\n%s", name, diff)
		}
	}
}
