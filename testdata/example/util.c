#include "hello.h"

const char *name_from(int argc, char **argv)
{
	return argc > 1 ? argv[1] : "world";
}
