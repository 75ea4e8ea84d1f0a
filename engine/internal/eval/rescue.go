package eval

// A rescue is how an observer may keep a fatal error from ending a make.
type rescue struct {
	offered Actions // by the calls of Rescuable that are in progress
	chosen  Action  // at the last failure
}

// Actions is a set of actions.
type Actions uint8

// Has reports whether a is in the set.
func (s Actions) Has(a Action) bool { return s&(1<<a) != 0 }

// Offer returns the set of the given actions.
func Offer(actions ...Action) (s Actions) {
	for _, a := range actions {
		s |= 1 << a
	}
	return s
}

// Rescuable runs f. If the observer answers a fatal error in it with one of the
// offered actions, it returns that action instead of passing the error on.
func (x *Evaluator) Rescuable(offered Actions, f func()) Action {
	if x.mode != running || !x.Wants(Failure) {
		f()
		return Proceed
	}
	outer := x.rescue.offered
	x.rescue.offered |= offered
	err := x.Try(f)
	if x.rescue.offered = outer; err == nil {
		return Proceed
	}
	action := x.rescue.chosen
	if !offered.Has(action) {
		panic(err)
	}
	x.rescue.chosen = Proceed
	return action
}

// observeFailure tells the observer what it may answer, and notes what it does.
func (x *Evaluator) observeFailure(e Event) Action {
	e.Detail.Offered |= x.rescue.offered
	action := x.watch.Observe(e)
	if x.rescue.offered.Has(action) {
		x.rescue.chosen = action
	}
	return action
}
