define unit
$(1).o:
	@echo $$@ $$(CFLAGS) > $$@
endef

lib.a: one.o two.o
	@cat $^ > $@

two.o: CFLAGS += -fPIC
$(foreach name,one two,$(eval $(call unit,$(name))))
