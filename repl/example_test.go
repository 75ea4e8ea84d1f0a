package repl_test

import (
	"log"
	"os"

	"github.com/makedb/makedb/engine"
	"github.com/makedb/makedb/repl"
)

func Example() {
	_, err := repl.Run(repl.Options{
		Engine:  engine.Options{Stdout: os.Stdout, Stderr: os.Stderr},
		Startup: []repl.Startup{{Text: "SOURCES = a.c b.c"}, {Text: "$(SOURCES:.c=.o)"}},
		Batch:   true,
	})
	if err != nil {
		log.Fatal(err)
	}
	// Output:
	// No makefile: this is an empty scratch session, for makefile text such as X = 1 and $(X).
	// a.o b.o
}
