#include "hello.h"

int main(int argc, char **argv)
{
	greet(name_from(argc, argv));
	return 0;
}
