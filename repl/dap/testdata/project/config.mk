OPT = -O2
WARN := $(addprefix -W,all)
CFLAGS = $(OPT) $(WARN)
CFLAGS += -g
export CFLAGS
