# Speed and memory, on the optimised build. Each script prints its figures beside their targets.

BENCHMARKS ?= $(sort $(wildcard tests/bench/*.py))
BENCH_PROGRAMS := $(patsubst tests/%.c,$(BUILD)/%,$(wildcard tests/bench/*.c))

.PHONY: bench measure-senders

bench: ## measure speed and memory; BENCHMARKS= picks scripts in tests/bench
	$(call need,$(PACKAGES_BENCH))
	@+$(rerun) everything $(BENCH_PROGRAMS)
	@for script in $(BENCHMARKS); do echo; echo "== $$script"; \
		DBUS_SYSTEM_BUS_ADDRESS=disabled: DBUS_SESSION_BUS_ADDRESS=disabled: \
		RADIOEEG_BUILD=$(abspath $(BUILD)) PYTHONPATH=tests/support $(PYTHON) -B $$script || exit 1; done

measure-senders: $(BUILD)/bench/senders ## renew the timing figures that tests/time holds the code to
	$< --record > $(BUILD)/measured.inc
	mv $(BUILD)/measured.inc tests/time/measured.inc

.SECONDEXPANSION:
$(BENCH_PROGRAMS): $(BUILD)/%: $(BUILD)/obj/tests/%.o $(BUILD)/libtests.a $$(TEST_ARCHIVES) $(LIBRARY)
	$(call link,$(TEST_LIBS))
