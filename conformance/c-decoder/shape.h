/* The syntax of shape.md. */
#ifndef SHAPE_H
#define SHAPE_H

#include "guide.h"

/* What the contours of one outline share while they are read. */
typedef struct {
    Reader reader;
    Rect canvas;
    /* The state of each pixel of the canvas, zeroed at first. */
    uint8_t *marks;
    Guide guides[2];
    Outline outline;
} Tracing;

Outline read_shape(Reader reader, Rect canvas, const ShapeReference *references, int count, bool *last_was_copy);

/* Appends a contour to the tracing's outline. */
void read_contour(Tracing *tracing, Vector start, bool is_hole);

#endif
