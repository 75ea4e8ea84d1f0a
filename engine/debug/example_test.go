package debug_test

import (
	"fmt"
	"log"
	"os"

	"github.com/makedb/makedb/engine"
	"github.com/makedb/makedb/engine/debug"
)

// What last changed X, and what was it before?
func Example() {
	args := []string{"make", "-f", "/dev/null", "--eval", "X = 1", "--eval", "X += 2", "--eval", "all:"}
	s := debug.New(debug.Options{Engine: engine.Options{Args: args}})
	defer s.Close()
	if _, err := s.Start(); err != nil {
		log.Fatal(err)
	}
	if _, err := s.Move(debug.Continue, engine.Frame{}); err != nil {
		log.Fatal(err)
	}
	if _, err := s.Add(debug.Breakpoint{Kind: debug.Watch, Name: "X"}); err != nil {
		log.Fatal(err)
	}
	for _, motion := range []debug.Motion{debug.ReverseContinue, debug.Back} {
		stop, _ := s.Move(motion, engine.Frame{}) // going back never fails
		fmt.Printf("at %q, X is %q\n", stop.Frame.Text(), s.View(stop.Frame).ExpandVariable("X").Value)
	}
	// Output:
	// at "X += 2", X is "1 2"
	// at "X += 2", X is "1"
}

// A recipe fails, and is tried again with a variable set.
func ExampleSession_Retry() {
	args := []string{"make", "-f", "/dev/null", "--eval", "all: ; @echo $(or $(WHO),$(error nobody))"}
	s := debug.New(debug.Options{Engine: engine.Options{Args: args, Stdout: os.Stdout}})
	defer s.Close()
	if _, err := s.Start(); err != nil {
		log.Fatal(err)
	}
	stop, _ := s.Move(debug.Continue, engine.Frame{}) // the run has not ended
	fmt.Println("error:", stop.Event.Err().Message)
	if err := s.Type(stop.Frame, "WHO = world"); err != nil {
		log.Fatal(err)
	}
	stop, _ = s.Retry() // it stands at a recipe's error
	fmt.Println("status:", stop.Result.Code)
	// Output:
	// error: nobody
	// world
	// status: 0
}
