OPT = -O2
WARN := $(addprefix -W,all)
CFLAGS = $(OPT) $(WARN)
include config.mk

OBJECTS = main.o util.o lib/greet.o

all: hello tools
lib/%.o: CFLAGS += -fPIC

hello: $(OBJECTS)
	$(CC) $(CFLAGS) -o $@ $^

%.o: %.c hello.h
	$(CC) $(CFLAGS) -c -o $@ $<

tools:
	$(MAKE) -C tools

clean:
	$(RM) hello $(OBJECTS)
	$(MAKE) -C tools clean

.PHONY: all tools clean
