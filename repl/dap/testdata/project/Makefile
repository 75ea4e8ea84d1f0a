include config.mk

all: app
	@echo built with $(CFLAGS)

app: lib
app lib:
	@$(MAKE) -s -C $@

.PHONY: all app lib
