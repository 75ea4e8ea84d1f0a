package repl

// learn lists the lessons, or gives one. It reads no makefile of the user's.
func (p *prompt) learn() error {
	if err := p.Learn(p.options.Lesson); err != nil || !p.Learning() || p.options.Engine.Stdin == nil {
		return err
	}
	return p.converse()
}
