#include "textflag.h"

#define SYS_madvise 28
#define MADV_POPULATE_WRITE 23

// func populate(at *byte, size uintptr)
TEXT ·populate(SB), NOSPLIT, $0-16
	MOVQ at+0(FP), DI
	ANDQ $~4095, DI
	MOVQ size+8(FP), SI
	MOVQ $MADV_POPULATE_WRITE, DX
	MOVQ $SYS_madvise, AX
	SYSCALL
	RET
