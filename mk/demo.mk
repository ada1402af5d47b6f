# Trying the whole chain with no hardware.

.PHONY: demo demo-night

demo: ## record 10 s from the firmware in the simulator
	$(call need,$(PACKAGES_DEMO))
	@+$(rerun) -s $(BUILD)/bin/radioeeg $(BUILD)/bin/radioeeg-sim $(FIRMWARE)
	@scripts/demo $(BUILD)/bin

demo-night: ## take a synthetic night through the firmware to a hypnogram
	$(call need,$(PACKAGES_DEMO) fonts-dejavu-core)
	@+$(rerun) -s $(BUILD)/bin/radioeeg $(BUILD)/bin/radioeeg-sim $(FIRMWARE)
	@scripts/demo-night $(BUILD)/bin
