/* The smooth fill, exact alpha and the loop filter of filtering.md. */
#ifndef FILTER_H
#define FILTER_H

#include "picture.h"

/* Reads loop_filter(p), and finishes every size of the plane. */
void finish_plane(const Decoding *d, int p);

#endif
