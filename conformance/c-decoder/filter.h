/* How filtering.md finishes a plane: the smooth fill, exact alpha, and when the loop filter runs. */
#ifndef FILTER_H
#define FILTER_H

#include "picture.h"

/* Reads loop_filter(p), and finishes every size of the plane. */
void finish_plane(const Decoding *d, int p);

#endif
