/* The guides of shape.md: a reference's contours, brought into this picture and followed along the one being decoded. */
#ifndef GUIDE_H
#define GUIDE_H

#include "affine.h"
#include "region.h"

typedef struct {
    const Outline *outline;
    const Affine *model;
} ShapeReference;

typedef struct {
    int axis[2];
} PathPoint;

typedef LIST(PathPoint) Path;

typedef struct {
    /* It has count + 1 entries, of which the last stands for all later ones. */
    Path path;
    int count, match, cost, grade, drift[2];
} Guide;

static inline void extend_path(Path *path, int x, int y) { APPEND(*path, ((PathPoint){{x + y, x - y}})); }

static inline int path_at(const Path *path, int index, int axis) {
    return path->items[clip3(0, path->count - 1, index)].axis[axis];
}

Vector warp_corner(const Affine *model, Vector corner);
Guide load_guide(ShapeReference reference);

/* Moves the match on, after a corner was added to the contour's own path. */
void follow_guide(Guide *guide, const Path *own);

int guide_ahead(const Guide *guide, int heading, int k);

#endif
