/* The Makefile makes each included file from the table of that name. Entries that a table lacks are 0. */
#include "tables.h"

const int32_t logistic[49] = {
#include "logistic.inc"
};

const int32_t overlap_ramp[65] = {
#include "overlap-ramp.inc"
};

const int32_t taps_4[32 * 4] = {
#include "taps-4.inc"
};

const int32_t taps_8[32 * 8] = {
#include "taps-8.inc"
};

const int32_t filter_taps[200 * 20] = {
#include "loop-filter.inc"
};

const int32_t header_weights[HEADER_WEIGHTS] = {
#include "header-weights.inc"
};

const int32_t block_weights[BLOCK_WEIGHTS] = {
#include "block-weights.inc"
};

const int32_t shape_weights[SHAPE_WEIGHTS] = {
#include "shape.inc"
};

const int32_t texture_weights[TEXTURE_WEIGHTS] = {
#include "texture-weights.inc"
};
