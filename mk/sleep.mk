# Fitting the sleep model. The tool calls our C code, as a shared library, for every feature.

SLEEP_DATA     ?= $(or $(RADIOEEG_DATA),../shared/data)/sleep
SLEEP_BRIDGE   := $(BUILD)/pic/sleep-bridge.so

# One thread, so that sums come out the same on every run.
sleep_tool = OMP_NUM_THREADS=1 OPENBLAS_NUM_THREADS=1 RADIOEEG_BRIDGE=$(abspath $(SLEEP_BRIDGE)) \
             $(PYTHON) -B -m tools.sleep $(1) $(addprefix --public ,$(wildcard $(SLEEP_DATA))) \
             $(if $(NIGHTS),--nights "$(NIGHTS)") $(if $(CHANNEL),--channel "$(CHANNEL)")

.PHONY: sleep-model sleep-study sleep-bridge

sleep-model: sleep-bridge ## refit the sleep model; NIGHTS=FOLDER adds your own scored nights
	@$(call sleep_tool,fit host/sleep/coefficients.c)

sleep-study: sleep-bridge ## judge the sleep model's design on held-out subjects
	@$(call sleep_tool,study)

sleep-bridge:
	$(call need,$(PACKAGES_SLEEP))
	@+$(rerun) BUILD=$(BUILD)/pic CFLAGS='-O2 -fPIC' $(SLEEP_BRIDGE)

# Wider registers change no sum: each is still added up in order, and nothing is fused.
$(call objects,tools/sleep/multiply.c): EXTRA_CFLAGS += -march=native -ffp-contract=off

$(BUILD)/sleep-bridge.so: $(call objects,$(wildcard tools/sleep/*.c)) $(LIBRARY)
	$(call link,-shared)
