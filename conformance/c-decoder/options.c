#include "options.h"

#include <string.h>

#define USAGE "usage: ovcdec INPUT -o OUTPUT.yuv [--objects 1,2] [--spatial N] [--temporal N] [--quality N] [--frames A:B]\n" \
              "A layer may be given for single objects, as in --temporal 0=1,2=4."

typedef struct {
    const char *option, *value, *next;
} Scanner;

static void expect(const Scanner *scanner, bool holds) {
    if (!holds)
        fail(WRONG_USAGE, "%s cannot be '%s'\n" USAGE, scanner->option, scanner->value);
}

static bool accept(Scanner *scanner, char wanted) {
    bool found = *scanner->next == wanted;
    scanner->next += found;
    return found;
}

static int scan_number(Scanner *scanner) {
    size_t digits = strspn(scanner->next, "0123456789");
    expect(scanner, digits > 0);
    int64_t number = 0;
    for (; digits > 0; digits--) {
        number = 10 * number + (*scanner->next++ - '0');
        expect(scanner, number <= INT32_MAX);
    }
    return (int)number;
}

/* The number of a ceiling that an option sets, or null for any other option. */
static int *layer_number(Layer *ceiling, const char *option) {
    return strcmp(option, "--spatial") == 0    ? &ceiling->spatial
           : strcmp(option, "--temporal") == 0 ? &ceiling->temporal
           : strcmp(option, "--quality") == 0  ? &ceiling->quality
                                               : NULL;
}

static void scan_ceilings(Scanner *scanner, Selection *selection) {
    do {
        Layer *ceiling = &selection->common;
        int number = scan_number(scanner);
        if (accept(scanner, '=')) {
            ceiling = &name_object(selection, number)->ceiling;
            number = scan_number(scanner);
        }
        int *target = layer_number(ceiling, scanner->option);
        expect(scanner, *target == OPEN);
        *target = number;
    } while (accept(scanner, ','));
}

static void scan_selection(Scanner *scanner, Selection *selection) {
    if (strcmp(scanner->option, "--objects") == 0) {
        selection->has_list = true;
        do
            name_object(selection, scan_number(scanner))->in_list = true;
        while (accept(scanner, ','));
    } else if (strcmp(scanner->option, "--frames") == 0) {
        selection->has_range = true;
        selection->first_picture = scan_number(scanner);
        expect(scanner, accept(scanner, ':'));
        selection->end_picture = scan_number(scanner);
        expect(scanner, selection->first_picture < selection->end_picture);
    } else if (layer_number(&selection->common, scanner->option))
        scan_ceilings(scanner, selection);
    else
        fail(WRONG_USAGE, "there is no option %s\n" USAGE, scanner->option);
    expect(scanner, *scanner->next == '\0');
}

Options parse_options(int count, char **arguments) {
    Options options = {NULL, NULL, select_everything()};
    for (int i = 1; i < count; i++) {
        const char *argument = arguments[i];
        if (argument[0] != '-') {
            if (options.input)
                fail(WRONG_USAGE, "there is a second input, %s\n" USAGE, argument);
            options.input = argument;
            continue;
        }
        const char *value = ++i < count ? arguments[i] : "";
        if (strcmp(argument, "-o") == 0)
            options.output = value;
        else
            scan_selection(&(Scanner){argument, value, value}, &options.selection);
    }
    if (!options.input || !options.output || !*options.output)
        fail(WRONG_USAGE, "an input and an output are needed\n" USAGE);
    if (strcmp(options.input, options.output) == 0)
        fail(WRONG_USAGE, "the output would replace the input, %s", options.input);
    return options;
}
