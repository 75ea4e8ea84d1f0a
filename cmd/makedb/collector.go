package main

// tuneCollector is yet to be measured.
func tuneCollector() {}
