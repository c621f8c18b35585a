/* The loop filter of filtering.md: its syntax, and the trained and the flattening kind. */
#ifndef LOOP_FILTER_H
#define LOOP_FILTER_H

#include "picture.h"

/* What a plane has chosen at one size. A strength of 0 is no filter. */
typedef struct {
    int strength, kind;
} LoopFilter;

/* Reads loop_filter(p), and sets the filter of every size. */
void read_loop_filters(const Decoding *d, int p, LoopFilter filters[MAX_SPATIAL]);

void apply_loop_filter(const Decoding *d, int p, int k, LoopFilter filter);

#endif
