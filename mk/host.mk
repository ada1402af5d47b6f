# The PC library and the command line.

# SYSTEM names the folder of host/os. mk/windows.mk sets it, and the tools, for a make of its own.
SYSTEM     := linux
PKG_CONFIG ?= pkg-config
for_another_system = $(filter-out $(addsuffix /os/$(SYSTEM)/%,host tests),\
                       $(wildcard host/os/*/*.c tests/os/*/*.c))

CFLAGS   ?= -O2 -g
WARNINGS := -Wall -Wextra -Wconversion -Wshadow -Wstrict-prototypes $(if $(CI)$(WERROR),-Werror)

# Other people's headers count as system headers, which keeps their warnings out of ours.
pkg_cflags = $(patsubst -I%,-isystem %,$(shell $(PKG_CONFIG) --cflags $(1) 2>/dev/null))
pkg_libs   = $(shell $(PKG_CONFIG) --libs $(1) 2>/dev/null)

linux_PKGS  := gio-unix-2.0 libserialport
HOST_PKGS   := $($(SYSTEM)_PKGS) gio-2.0 gmodule-no-export-2.0 fftw3 pangocairo
HOST_CFLAGS := -std=c11 -D_XOPEN_SOURCE=700 -D_FILE_OFFSET_BITS=64 -DRADIOEEG_VERSION='"$(VERSION)"' \
               -fno-math-errno -Ihost -Ifirmware -I. $(call pkg_cflags,$(HOST_PKGS))
HOST_LIBS   := -Wl,--as-needed $(call pkg_libs,$(HOST_PKGS)) -lm -pthread

objects = $(patsubst %.c,$(BUILD)/obj/%.o,$(1))

LIBRARY_SOURCES := $(filter-out host/cli/% host/gui/%,$(wildcard host/*/*.c)) \
                   $(wildcard host/format/*/*.c host/format/*/*/*.c) \
                   $(wildcard host/os/$(SYSTEM)/*.c firmware/common/thinkgear_*.c)
LIBRARY         := $(BUILD)/libradioeeg.a
CLI_OBJECTS     := $(call objects,$(wildcard host/cli/*.c))
PROGRAMS        := $(BUILD)/bin/radioeeg

# $(call link,LIBS) links the prerequisites into the target.
define link
	@mkdir -p $(@D)
	@echo "  LD   $@"
	@$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $(filter %.o,$^) $(filter %.a,$^) $(1) $(HOST_LIBS)
endef

# Only these may use what Linux alone has.
$(foreach folder,host/os/linux tests,$(BUILD)/obj/$(folder)/% $(BUILD)/lint/$(folder)/%): \
	EXTRA_CFLAGS += -D_GNU_SOURCE

# A folder with further headers sets EXTRA_CFLAGS for its objects and its lint stamps.
$(BUILD)/obj/%.o: %.c Makefile mk/host.mk
	@mkdir -p $(@D)
	@echo "  CC   $<"
	@$(CC) $(HOST_CFLAGS) $(EXTRA_CFLAGS) $(WARNINGS) $(CPPFLAGS) $(CFLAGS) -MMD -MP -c -o $@ $<

$(LIBRARY): $(call objects,$(LIBRARY_SOURCES))
	@rm -f $@
	@$(AR) rcs $@ $^

$(BUILD)/bin/radioeeg: $(CLI_OBJECTS) $(LIBRARY)
	$(call link)

-include $(shell find $(BUILD)/obj -name '*.d' 2>/dev/null)
