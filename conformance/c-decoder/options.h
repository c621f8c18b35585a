/* The command line. */
#ifndef OPTIONS_H
#define OPTIONS_H

#include "selection.h"

typedef struct {
    const char *input, *output;
    Selection selection;
} Options;

Options parse_options(int count, char **arguments);

#endif
