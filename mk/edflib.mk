# The judge of EDF files in the tests: once with the system's EDFlib, and once with Debian 13's if
# the system's is older. A failed fetch stops nothing here; tests/edflib/test_judges.py reports it.

CURRENT_EDFLIB := 127
EDFLIB_FOLDER  ?= $(or $(XDG_CACHE_HOME),$(HOME)/.cache)/radioeeg/edflib-trixie

.PHONY: edflib-judges

edflib-judges: $(BUILD)/edflib/system
	@+if [ "$$($<)" -lt $(CURRENT_EDFLIB) ] && tests/edflib/fetch '$(EDFLIB_FOLDER)'; then \
		$(rerun) -s $(BUILD)/edflib/fetched; fi

$(BUILD)/edflib/fetched: EDFLIB_FLAGS = -I'$(EDFLIB_FOLDER)/include' -L'$(EDFLIB_FOLDER)/lib' \
                                        -Wl,--disable-new-dtags,-rpath,'$(EDFLIB_FOLDER)/lib'

$(BUILD)/edflib/system $(BUILD)/edflib/fetched: tests/edflib/judge.c mk/edflib.mk
	@mkdir -p $(@D)
	@echo "  LD   $@"
	@$(CC) -std=c11 -O1 $(WARNINGS) $(CPPFLAGS) $(EDFLIB_FLAGS) $(LDFLAGS) -o $@ $< -ledf
