app: ../lib/lib.a
	@cat $<
	@echo linked >&2
