/* The files of bitstream-spec/tables. */
#ifndef TABLES_H
#define TABLES_H

#include <stdint.h>

enum { HEADER_WEIGHTS = 288, BLOCK_WEIGHTS = 407, SHAPE_WEIGHTS = 2507, TEXTURE_WEIGHTS = 3024 };

extern const int32_t logistic[49], overlap_ramp[65], taps_4[32 * 4], taps_8[32 * 8], filter_taps[200 * 20];
extern const int32_t header_weights[HEADER_WEIGHTS], block_weights[BLOCK_WEIGHTS];
extern const int32_t shape_weights[SHAPE_WEIGHTS], texture_weights[TEXTURE_WEIGHTS];

#endif
