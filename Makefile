# The commands a user types. The rules behind them are in mk/, one file a subject.

VERSION := 0.1.0
BUILD   ?= build
JOBS    ?= $(shell nproc)

# Packages are installed first and a second make does the work, so that pkg-config sees them.
need   = @scripts/need-packages $(1)
rerun  = $(MAKE) --no-print-directory $(if $(findstring -j,$(MAKEFLAGS)),,-j$(JOBS))

.DEFAULT_GOAL := all
.DELETE_ON_ERROR:
.PHONY: all everything help clean

include mk/packages.mk mk/host.mk
include $(filter-out mk/packages.mk mk/host.mk,$(sort $(wildcard mk/*.mk)))

all: ## build the programs and the firmware
	$(call need,$(PACKAGES_BUILD))
	@+$(rerun) everything

everything: $(PROGRAMS) $(FIRMWARE)
	@:

help: ## list these commands
	@grep -hE '^[a-z-]+:.*## ' Makefile mk/*.mk | sed 's/:.*## /\t/' | sort | expand -t 14 | \
		sed 's/^/  make /'

clean: ## remove everything that was built
	rm -rf $(BUILD)
