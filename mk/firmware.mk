# The firmware, and writing it to a chip.

# One row a board: its folder in firmware/, chip, crystal, further sources and further flags.
NANOS  := ad8232 analyser rover
BOARDS := radio radio-protected $(NANOS)

radio_FOLDER  := radio
radio_MCU     := attiny2313
radio_F_CPU   := 3686400
radio_SOURCES := firmware/common/uart.c
radio_FLAGS   :=

radio-protected_FOLDER  := radio
radio-protected_MCU     := $(radio_MCU)
radio-protected_F_CPU   := $(radio_F_CPU)
radio-protected_SOURCES := $(radio_SOURCES)
radio-protected_FLAGS   := -DLINK_PROTECTED=1

define nano
$(1)_FOLDER  := $(1)
$(1)_MCU     := atmega328p
$(1)_F_CPU   := 16000000
$(1)_SOURCES := firmware/common/uart.c firmware/common/print.c
endef
$(foreach board,$(NANOS),$(eval $(call nano,$(board))))

rover_SOURCES += firmware/common/thinkgear_packet.c firmware/common/thinkgear_indices.c

# Set these on the command line: other tools leave variables of the same names in the environment.
# MCU and F_CPU change the board that BOARD names.
BOARD      := radio
MCU        :=
F_CPU      :=
is_nano    := $(filter $(BOARD),$(NANOS))
PROGRAMMER := $(if $(is_nano),arduino,usbasp)
PORT       :=

ifeq ($(filter $(BOARD),$(BOARDS)),)
$(error BOARD=$(BOARD) is unknown; choose from: $(BOARDS))
endif
$(BOARD)_MCU   := $(or $(MCU),$($(BOARD)_MCU))
$(BOARD)_F_CPU := $(or $(F_CPU),$($(BOARD)_F_CPU))

FIRMWARE := $(foreach board,$(BOARDS),$(addprefix $(BUILD)/firmware/$(board),.elf .hex))

AVR_CFLAGS := -Os -g -flto -mrelax -ffunction-sections -fdata-sections -Wl,--gc-sections

# Each of these takes a board's name.
board_sources = $(wildcard firmware/$($(1)_FOLDER)/*.c) $($(1)_SOURCES)
board_flags   = -std=c11 -mmcu=$($(1)_MCU) -DF_CPU=$($(1)_F_CPU)UL $($(1)_FLAGS) \
                -Ifirmware -Ifirmware/$($(1)_FOLDER)

.PHONY: firmware flash fuses FORCE

firmware: ## build the firmware alone; BOARD=, MCU=, F_CPU=
	$(call need,$(PACKAGES_FIRMWARE))
	@+$(rerun) $(FIRMWARE)

# Rewritten only when the flags differ, so that another MCU or F_CPU rebuilds and nothing else does.
.PRECIOUS: $(BUILD)/firmware/%.flags
$(BUILD)/firmware/%.flags: FORCE
	@mkdir -p $(@D)
	@echo '$(call board_flags,$*)' | cmp -s - $@ || echo '$(call board_flags,$*)' >$@

# The symbol f_cpu_hz takes no room on the chip. It tells the simulator which crystal to fit.
.SECONDEXPANSION:
$(BUILD)/firmware/%.elf: $$(call board_sources,$$*) $(wildcard firmware/*/*.h) mk/firmware.mk \
                         $(BUILD)/firmware/%.flags
	@echo "  AVR  $@ ($($*_MCU), $($*_F_CPU) Hz)"
	@avr-gcc $(call board_flags,$*) $(AVR_CFLAGS) $(WARNINGS) \
		-Wl,--defsym=f_cpu_hz=$($*_F_CPU) -o $@ $(filter %.c,$^)

$(BUILD)/firmware/%.hex: $(BUILD)/firmware/%.elf
	@avr-objcopy -O ihex -j .text -j .data $< $@

# A new chip runs at 1 MHz, and -B 8 keeps the ISP clock under a quarter of that. The ArduinoISP
# sketch is slow enough by itself, and lacks the command that avrdude sends for -B from 7.3 on.
# Only a Nano has a bootloader, which erases each page itself; any other chip must be erased first.
by_bootloader  = $(and $(is_nano),$(filter arduino,$(PROGRAMMER)))
by_arduino     = $(filter arduino arduino_as_isp avrisp stk500v1,$(PROGRAMMER))
AVRDUDE_FLAGS ?= $(if $(by_bootloader),-b 115200,$(if $(by_arduino),-b 19200,-B 8))
need_port = $(if $(by_arduino),$(if $(PORT),,$(error name the Arduino's port, such as PORT=/dev/ttyUSB0)))
avrdude = avrdude -c $(PROGRAMMER) $(if $(PORT),-P $(PORT)) -p $($(BOARD)_MCU) $(AVRDUDE_FLAGS)
image   = $(BUILD)/firmware/$(BOARD)

flash: ## write the firmware to a chip; PROGRAMMER=, PORT=, BOARD=, MCU=, F_CPU=
	$(need_port)
	$(call need,$(PACKAGES_FLASH))
	@+$(rerun) $(image).hex
	$(avrdude) $(if $(by_bootloader),-D) -U flash:w:$(image).hex:i

fuses: ## set a chip's fuses, after which it needs its crystal; settings as for flash
	$(if $(is_nano),$(error a Nano keeps the fuses that its bootloader needs; make flash is enough))
	$(need_port)
	$(call need,$(PACKAGES_FLASH))
	@+$(rerun) $(image).elf
	$(avrdude) $(foreach fuse,efuse hfuse lfuse,-U $(fuse):w:$(image).elf:e)

# clang-tidy reads a board's folder with that board's flags, and common/ with the radio's.
lint_board = $(firstword $(filter $(notdir $(<D)),$(BOARDS)) radio)
$(BUILD)/lint/firmware/%: TIDY_FLAGS = --target=avr -Os -nostdlibinc -isystem /usr/lib/avr/include \
                                       $(call board_flags,$(lint_board))

# clang cannot compile avr-libc's wdt.h for an ATmega, so it goes without.
$(foreach board,$(NANOS),$(BUILD)/lint/firmware/$(board)/%): TIDY_FLAGS += \
	-D_AVR_WDT_H_ '-Dwdt_reset()=' '-Dwdt_enable(timeout)='
