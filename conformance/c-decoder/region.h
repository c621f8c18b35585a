/* The outlines of shape.md, and the pixels that they enclose. */
#ifndef REGION_H
#define REGION_H

#include "common.h"

enum { EAST, SOUTH, WEST, NORTH };

typedef struct {
    Vector start;
    /* Its part of the outline's headings. */
    int first_edge, edge_count;
    bool is_hole;
} Contour;

typedef struct {
    bool inverted;
    LIST(Contour) contours;
    LIST(uint8_t) headings;
} Outline;

/* A shape or an opaque region. A zeroed one is "none". */
typedef struct {
    Outline outline;
    Rect bounds;
    bool is_whole;
    /* Over the bounds. */
    uint8_t *pixels;
} Region;

static inline int step_x(int heading) { return (heading & 3) == EAST ? 1 : (heading & 3) == WEST ? -1 : 0; }
static inline int step_y(int heading) { return step_x(heading + 3); }

Outline moved_outline(const Outline *outline, int dx, int dy);

/* The region takes over the outline's memory. */
Region fill_outline(Outline outline, Rect canvas);
void free_region(Region *region);

bool has_pixel(const Region *region, int x, int y);
bool has_any_pixel(const Region *region, Rect area);
Rect box_of(const Region *region, Rect canvas);

#endif
