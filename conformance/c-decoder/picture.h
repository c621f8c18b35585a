/* One picture of one object, as in pictures.md. */
#ifndef PICTURE_H
#define PICTURE_H

#include "affine.h"
#include "region.h"
#include "stream.h"

/* What the object's pictures of one temporal layer carry on through a segment. */
typedef struct {
    Coder motion, shape, texture[MAX_SPATIAL][MAX_QUALITY];
    int last_step[MAX_PLANES];
    bool shape_was_copy, opaque_was_copy;
} LayerState;

/* How an object is decoded. */
typedef struct {
    const Header *stream;
    const ObjectHeader *header;
    Layer top;
    int plane_count, reduction, smallest;
} Object;

/* What later pictures and the output need. */
typedef struct {
    int position, reference_count;
    Link links[2];
    Region shape, opaque;
    Rect box;
    /* By plane and size. */
    Grid planes[MAX_PLANES][MAX_SPATIAL];
} Picture;

/* What is needed only while a picture is decoded. */
typedef struct {
    const Object *object;
    LayerState *state;
    Picture *picture;
    const Picture *references[2];
    /* The MOTION chunk, with the model header-weights. */
    Reader reader;
    bool is_intra, keeps_hidden;
    int step_index[MAX_PLANES];
    Grid region_steps;
    /* At size 0. */
    Grid supports[MAX_PLANES];
} Decoding;

/*
 * Returns null if the object is absent. References that there are not are null, and come last.
 * The picture's boxes are added to box_area, the sum over all objects at this position.
 */
Picture *decode_picture(const Object *object, LayerState *state, int position, const Picture *references[2], int64_t *box_area);
void free_picture(Picture *picture);

static inline bool has_tool(const Object *object, int tool) { return (object->header->tools & tool) != 0; }
static inline bool is_key_picture(const Decoding *d) { return d->picture->position % (1 << d->object->header->group_size_log2) == 0; }
static inline int plane_class(const Decoding *d, int p) { return 2 * d->is_intra + is_chroma(d->object->stream, p); }

static inline bool touches(const Picture *picture, int x, int y, int size) {
    return has_any_pixel(&picture->shape, (Rect){picture->box.x + x, picture->box.y + y, size, size});
}

/* Whether the shape has the pixel that (x, y) of size k stands at. */
static inline bool is_inside(const Picture *picture, int k, int x, int y) {
    return has_pixel(&picture->shape, picture->box.x + (x << k), picture->box.y + (y << k));
}

/* The support at size or level k, from that at size 0. It is 0 outside the plane. */
static inline bool is_supported(Grid support, int k, int x, int y) {
    return x >= 0 && y >= 0 && at_or_zero(support, x << k, y << k);
}

#endif
