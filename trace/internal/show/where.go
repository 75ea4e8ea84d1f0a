package show

import "github.com/makedb/makedb/engine"

// Where returns a place with its preposition, to go in a sentence. name is its file and line.
func Where(source engine.Source, name string) string {
	switch source {
	case engine.InFile:
		return "at " + name
	case engine.InEnvironment:
		return "in the environment"
	case engine.OnCommandLine:
		return "on the command line"
	case engine.AtPrompt:
		return "at the prompt"
	}
	return "by make itself"
}
