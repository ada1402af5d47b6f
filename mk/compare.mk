# Comparing today's programs with those of an earlier commit, for changes that should alter nothing.

CAPTURES ?= 3000
COMPARE  := $(BUILD)/compare
earlier   = $(COMPARE)/$(shell git rev-parse --short=12 --verify --quiet '$(BASE)^{commit}')
compared  = $(addprefix $(1)/bin/,radioeeg radioeeg-sim) $(patsubst $(BUILD)/%,$(1)/%,$(FIRMWARE))

.PHONY: compare

compare: ## compare all results with those of the commit BASE=; CAPTURES=, INPUTS=FOLDERS
	$(if $(filter-out $(COMPARE)/,$(earlier)),,$(error name a commit, as in BASE=HEAD~3))
	$(call need,$(PACKAGES_TEST))
	@+$(rerun) -s $(call compared,$(BUILD))
	@[ -d $(earlier) ] || { rm -rf $(earlier).new && mkdir -p $(earlier).new && \
		git archive '$(BASE)' | tar -x -C $(earlier).new && mv $(earlier).new $(earlier); }
	@+$(rerun) -s -C $(earlier) BUILD=build build/bin/radioeeg build/bin/radioeeg-sim firmware
	@+[ -d $(COMPARE)/inputs ] || $(rerun) $(COMPARE)/inputs
	@$(PYTHON) -B -m tools.compare $(earlier)/build $(BUILD) --captures $(CAPTURES) \
		$(COMPARE)/inputs tests/released $(wildcard $(FITTING_DATA) $(BUILD)/fuzzing/corpus) $(INPUTS)

# The tests make their fixtures as they run, so one run is kept. A test that fails leaves its own too.
$(COMPARE)/inputs:
	@rm -rf $@.new && mkdir -p $@.new
	@tests/fuzz/make-seeds $(BUILD)/bin $@.new/seeds
	@echo "  Running the tests once, for their fixtures"
	@RADIOEEG_BUILD=$(abspath $(BUILD)) $(PYTHON) -B -m pytest -q -n 4 --basetemp=$@.new/fixtures \
		--ignore=tests/gui --ignore=tests/hardware --ignore=tests/packaging >$@.log; \
		status=$$?; tail -n 1 $@.log; [ $$status -le 1 ]
	@mv $@.new $@
