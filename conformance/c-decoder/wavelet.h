/* The lifting of texture.md: one level of the transform, in place. */
#ifndef WAVELET_H
#define WAVELET_H

#include "common.h"

/* The array is as large as size k of the support, which is given at size 0. */
void analyse(Grid array, Grid support, int k, bool lossless);
void synthesise(Grid array, Grid support, int k, bool lossless);

#endif
