const char *name_from(int argc, char **argv);
void greet(const char *name);
