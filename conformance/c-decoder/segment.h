/* The order of pictures.md and the frames of output.md: which picture is decoded, shown and dropped when. */
#ifndef SEGMENT_H
#define SEGMENT_H

#include "selection.h"

#include <stdio.h>

/* Writes those of the segment's frames that the selection has. */
void decode_segment(const Header *stream, const Segment *segment, const Selection *selection, FILE *output);

#endif
