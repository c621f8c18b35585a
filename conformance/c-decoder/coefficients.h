/* The layout of one plane's coefficients, and their syntax in the texture chunks, as in texture.md. */
#ifndef COEFFICIENTS_H
#define COEFFICIENTS_H

#include "picture.h"

enum { MAX_LEVELS = 6 };

typedef struct {
    /* The plane's support at size 0. */
    Grid support;
    int levels;
    /* K and S. */
    Grid magnitudes, signs;
    /* How many of the lowest bit planes were not read, by level. */
    int missing[MAX_LEVELS + 2];
} Coefficients;

/* Reads plane p of residual k. */
Coefficients read_coefficients(const Decoding *d, int k, int p, int bit_planes);
void free_coefficients(Coefficients *coefficients);

static inline int pitch_x(const Coefficients *c, int l) {
    return (reduce(c->support.width, c->levels + 1) + 1) << (c->levels + 1 - l);
}

static inline int pitch_y(const Coefficients *c, int l) {
    return (reduce(c->support.height, c->levels + 1) + 1) << (c->levels + 1 - l);
}

/* Where the coefficient (i, j) of the band o of level l lies. */
static inline Vector place_of(const Coefficients *c, int l, int o, int i, int j) {
    return o == 0 ? (Vector){i, j} : (Vector){i + (o & 1) * pitch_x(c, l), j + (o >> 1) * pitch_y(c, l)};
}

#endif
