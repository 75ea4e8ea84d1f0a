CFLAGS = -Os

count: count.c
	$(CC) $(CFLAGS) -o $@ $<

clean:
	$(RM) count

.PHONY: clean
