# Builds $(BUILD)/ovcdec. The tables are made from the specification's own files.
BUILD ?= obj
CFLAGS ?= -O2
STRICT = -std=c99 -Wall -Wextra -Werror -pedantic
SPEC_TABLES = ../../bitstream-spec/tables
TABLES = logistic header-weights block-weights shape texture-weights taps-8 taps-4 overlap-ramp loop-filter

$(BUILD)/ovcdec: $(patsubst %.c,$(BUILD)/%.o,$(wildcard *.c))
	$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^

$(BUILD)/%.o: %.c $(wildcard *.h) | $(BUILD)
	$(CC) $(STRICT) $(CFLAGS) -I$(BUILD) -c -o $@ $<

$(BUILD)/tables.o: $(TABLES:%=$(BUILD)/%.inc)

$(BUILD)/%.inc: $(SPEC_TABLES)/%.txt | $(BUILD)
	sed -e 's/#.*//' -e 's/[0-9][0-9]*/&,/g' $< >$@

$(BUILD):
	mkdir -p $@

.DELETE_ON_ERROR:
