/* The two motion tools of motion.md, and the prediction that they share. */
#ifndef MOTION_H
#define MOTION_H

#include "picture.h"

typedef enum { FLAT_MODE, GLOBAL_MODE, MOVED_MODE } ModeKind;

/* Members that a mode does not use are 0. */
typedef struct {
    ModeKind kind;
    int sources, levels[MAX_PLANES];
    Vector vectors[2];
} Mode;

/* It counts from the corner of the box. */
typedef struct {
    int x, y, size;
    Mode mode;
} Leaf;

typedef struct {
    int overlap;
    LIST(Leaf) leaves;
} Motion;

Motion read_block_motion(Decoding *d);
Motion read_parametric_motion(Decoding *d);
void predict_plane(const Decoding *d, const Motion *motion, int p, int k);

#endif
