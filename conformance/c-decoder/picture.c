#include "picture.h"

#include "filter.h"
#include "header_contexts.h"
#include "motion.h"
#include "shape.h"
#include "texture.h"

enum { NOTHING_OPAQUE, SHAPE_OPAQUE, CODED_OPAQUE };

/* The model from which the one toward reference r is predicted, if any. */
static const Link *model_source(const Decoding *d, int r) {
    if (r == 1)
        return &d->picture->links[0];
    const Link *source = NULL;
    for (int i = 0; i < d->picture->reference_count; i++) {
        const Link *link = &d->references[i]->links[0];
        if (d->references[i]->reference_count > 0 && (!source || abs(link->distance) < abs(source->distance)))
            source = link;
    }
    return source;
}

static void read_models(const Decoding *d) {
    for (int r = 0; r < d->picture->reference_count; r++) {
        Link *link = &d->picture->links[r];
        link->distance = d->picture->position - d->references[r]->position;
        link->model = read_affine_model(d->reader, r, d->references[r]->shape.bounds, link->distance, model_source(d, r));
    }
}

static Outline read_outline(const Decoding *d, bool of_opaque) {
    ShapeReference references[2];
    int count = 0;
    for (int r = 0; r < d->picture->reference_count; r++) {
        const Region *region = of_opaque ? &d->references[r]->opaque : &d->references[r]->shape;
        if (region->pixels)
            references[count++] = (ShapeReference){&region->outline, &d->picture->links[r].model};
    }
    bool *was_copy = of_opaque ? &d->state->opaque_was_copy : &d->state->shape_was_copy;
    return read_shape(reader_of(&d->state->shape, SHAPE_MODEL), d->object->header->canvas, references, count, was_copy);
}

static void count_box(const Object *object, Rect box, int64_t *box_area) {
    *box_area += box.width * box.height;
    require(*box_area <= object->stream->level.max_box_area, "level-box-area");
}

static void read_regions(const Decoding *d, int64_t *box_area) {
    const Object *object = d->object;
    Picture *picture = d->picture;
    Rect canvas = object->header->canvas;
    picture->shape = fill_outline(has_tool(object, TOOL_SHAPE) ? read_outline(d, false) : (Outline){.inverted = true}, canvas);
    picture->box = box_of(&picture->shape, canvas);
    count_box(object, picture->box, box_area);

    int kind = has_tool(object, TOOL_ALPHA) ? read_choice(d->reader, 2, OPAQUE) : NOTHING_OPAQUE;
    if (kind == SHAPE_OPAQUE)
        picture->opaque = fill_outline(moved_outline(&picture->shape.outline, 0, 0), canvas);
    if (kind == CODED_OPAQUE) {
        picture->opaque = fill_outline(read_outline(d, true), canvas);
        count_box(object, box_of(&picture->opaque, canvas), box_area);
    }
}

static Grid new_plane(const Decoding *d, int p, int k) {
    const Header *stream = d->object->stream;
    return new_grid(reduce(d->picture->box.width, sub_x(stream, p) + k), reduce(d->picture->box.height, sub_y(stream, p) + k));
}

static Grid new_support(const Decoding *d, int p) {
    const Picture *picture = d->picture;
    int sx = sub_x(d->object->stream, p), sy = sub_y(d->object->stream, p);
    bool is_alpha = p == d->object->stream->color_planes;
    Grid support = new_plane(d, p, 0);
    for (int y = 0; y < support.height; y++)
        for (int x = 0; x < support.width; x++) {
            Rect pixels = {picture->box.x + (x << sx), picture->box.y + (y << sy), 1 + sx, 1 + sy};
            *at(support, x, y) = has_any_pixel(&picture->shape, pixels) && !(is_alpha && has_any_pixel(&picture->opaque, pixels));
        }
    return support;
}

static void predict_intra(const Decoding *d) {
    for (int p = 0; p < d->object->plane_count; p++) {
        int value = (read_literal(d->reader, 6) - 32) * 256;
        for (int k = d->object->reduction; k <= d->object->smallest; k++)
            fill_grid(d->picture->planes[p][k], value);
    }
}

static void predict_inter(Decoding *d) {
    int tool = read_choice(d->reader, 4, TOOL);
    require(tool <= 1, "motion-tool-flag");
    Motion motion = tool == 0 ? read_block_motion(d) : read_parametric_motion(d);
    for (int p = 0; p < d->object->plane_count; p++)
        for (int k = d->object->reduction; k <= d->object->smallest; k++)
            predict_plane(d, &motion, p, k);
    free(motion.leaves.items);
}

static void read_step_indices(Decoding *d) {
    for (int p = 0; p < d->object->plane_count; p++) {
        d->state->last_step[p] += read_signed(d->reader, STEP_INDEX + 16 * min(p, 1));
        d->step_index[p] = d->state->last_step[p] + (p == 0 ? 0 : d->step_index[0]);
        require(d->step_index[p] >= 0 && d->step_index[p] <= 191, "step-index-range");
    }
}

static void decode_samples(Decoding *d) {
    const Object *object = d->object;
    d->region_steps = new_grid(reduce(d->picture->box.width, 5), reduce(d->picture->box.height, 5));
    for (int p = 0; p < object->plane_count; p++) {
        d->supports[p] = new_support(d, p);
        for (int k = object->reduction; k <= object->smallest; k++)
            d->picture->planes[p][k] = new_plane(d, p, k);
    }
    d->is_intra = d->picture->reference_count == 0 || FLAG(d->reader, INTRA);
    if (d->is_intra)
        predict_intra(d);
    else
        predict_inter(d);
    if (!has_tool(object, TOOL_LOSSLESS))
        read_step_indices(d);
    add_texture(d);
    for (int p = 0; p < object->plane_count; p++) {
        finish_plane(d, p);
        free(d->supports[p].values);
    }
    free(d->region_steps.values);
}

Picture *decode_picture(const Object *object, LayerState *state, int position, const Picture *references[2], int64_t *box_area) {
    Reader reader = reader_of(&state->motion, HEADER_MODEL);
    int reference_count = (references[0] != NULL) + (references[1] != NULL);
    if (has_tool(object, TOOL_SHAPE) && !FLAG(reader, PRESENT + reference_count))
        return NULL;
    Picture *picture = allocate(1, sizeof *picture);
    picture->position = position;
    picture->reference_count = reference_count;
    Decoding d = {object, state, picture, {references[0], references[1]}, .reader = reader};
    read_models(&d);
    read_regions(&d, box_area);
    if (object->plane_count > 0)
        decode_samples(&d);
    return picture;
}

void free_picture(Picture *picture) {
    free_region(&picture->shape);
    free_region(&picture->opaque);
    for (int p = 0; p < MAX_PLANES; p++)
        for (int k = 0; k < MAX_SPATIAL; k++)
            free(picture->planes[p][k].values);
    free(picture);
}
