#include "texture.h"

#include "coefficients.h"
#include "header_contexts.h"
#include "wavelet.h"

/* One plane of residual k. */
typedef struct {
    const Decoding *d;
    int k, p, correction_offset, drop;
    bool lossless;
    Coefficients coefficients;
} Residual;

int quantiser_step(int index) {
    static const int mantissas[12] = {256, 271, 287, 304, 323, 342, 362, 384, 406, 431, 456, 483};
    int i = clip3(0, 191, index);
    return mantissas[i % 12] << (i / 12);
}

static int least_region_step(const Residual *r, int depth, int i, int j) {
    Grid steps = r->d->region_steps;
    int nx = depth + 1 + sub_x(r->d->object->stream, r->p), ny = depth + 1 + sub_y(r->d->object->stream, r->p), least = 15;
    for (int y = ((j >> 1) << ny) >> 5; y <= ((((j >> 1) + 1) << ny) - 1) >> 5; y++)
        for (int x = ((i >> 1) << nx) >> 5; x <= ((((i >> 1) + 1) << nx) - 1) >> 5; x++)
            least = min(least, at_nearest(steps, x, y));
    return least;
}

static int value_of(const Residual *r, int l, int o, int i, int j) {
    static const int band_scales[3][MAX_LEVELS] = {
        {8208, 3888, 1900, 944, 471, 235}, {12984, 6483, 3074, 1504, 747, 373}, {20539, 10809, 4974, 2396, 1185, 591}};
    const Coefficients *c = &r->coefficients;
    Vector place = place_of(c, l, o, i, j);
    int known = *at(c->magnitudes, place.x, place.y), depth = min(l, c->levels);
    if (known == 0)
        return 0;
    int64_t sixteenths = 16 * known + 6 * ((1 << c->missing[l]) - 1), magnitude = sixteenths >> 4;
    if (!r->lossless) {
        int offset = r->k > 0 ? r->correction_offset : 3 * least_region_step(r, depth, i, j);
        int64_t step = ((int64_t)quantiser_step(r->d->step_index[r->p] + offset) * band_scales[(o + 1) >> 1][depth - 1]) >> 10;
        magnitude = (sixteenths * step + 4096) >> 13;
    }
    return *at(c->signs, place.x, place.y) * (int)(magnitude < 1 << 19 ? magnitude : 1 << 19);
}

static Grid new_array(const Residual *r, int size) {
    return new_grid(reduce(r->coefficients.support.width, size), reduce(r->coefficients.support.height, size));
}

/* Turns the array of level l, whose high bands hold what is to be added to their values, into the next finer low band. */
static Grid up(const Residual *r, Grid low, int l, Grid array) {
    for (int y = 0; y < array.height; y++)
        for (int x = 0; x < array.width; x++) {
            int o = (x & 1) + 2 * (y & 1);
            *at(array, x, y) = o == 0 ? *at(low, x / 2, y / 2) : wrapping_add(*at(array, x, y), value_of(r, l, o, x / 2, y / 2));
        }
    synthesise(array, r->coefficients.support, l - 1, r->lossless);
    free(low.values);
    return array;
}

static Grid residual_at(const Residual *r, int size) {
    int levels = r->coefficients.levels;
    Grid low = new_array(r, levels);
    for (int j = 0; j < low.height; j++)
        for (int i = 0; i < low.width; i++)
            *at(low, i, j) = value_of(r, levels + 1, 0, i, j);
    for (int l = levels; l > size; l--)
        low = up(r, low, l, new_array(r, l - 1));
    return low;
}

static int limited(const Residual *r, int v) { return clip3(-16384 >> r->drop, 16384 >> r->drop, v); }

static void add_to_one_loop(const Residual *r, int size) {
    Grid plane = r->d->picture->planes[r->p][size], residual = residual_at(r, size);
    for (int y = 0; y < plane.height; y++)
        for (int x = 0; x < plane.width; x++) {
            int sum = round2(*at(plane, x, y), r->drop) + limited(r, *at(residual, x, y));
            *at(plane, x, y) = clip_sample(shift_left(sum, r->drop));
        }
    free(residual.values);
}

static Grid add_prediction(const Residual *r, int size, Grid array) {
    Grid plane = r->d->picture->planes[r->p][size];
    for (int y = 0; y < plane.height; y++)
        for (int x = 0; x < plane.width; x++)
            if (is_supported(r->coefficients.support, size, x, y))
                *at(array, x, y) = wrapping_add(*at(array, x, y), round2(*at(plane, x, y), r->drop));
    return array;
}

static void store(const Residual *r, int size, Grid low) {
    Grid plane = r->d->picture->planes[r->p][size];
    for (int y = 0; y < plane.height; y++)
        for (int x = 0; x < plane.width; x++) {
            bool supported = is_supported(r->coefficients.support, size, x, y);
            int v = supported ? limited(r, *at(low, x, y)) : round2(*at(plane, x, y), r->drop);
            *at(plane, x, y) = clip_sample(shift_left(v, r->drop));
        }
}

static void add_to_several_loops(const Residual *r) {
    int smallest = r->d->object->smallest;
    Grid low = add_prediction(r, smallest, residual_at(r, smallest));
    store(r, smallest, low);
    for (int l = smallest; l > r->d->object->reduction; l--) {
        Grid predicted = add_prediction(r, l - 1, new_array(r, l - 1));
        analyse(predicted, r->coefficients.support, l - 1, r->lossless);
        low = up(r, low, l, predicted);
        store(r, l - 1, low);
    }
    free(low.values);
}

static void add_residual(const Decoding *d, int k, int correction_offset) {
    const Object *object = d->object;
    bool lossless = has_tool(object, TOOL_LOSSLESS);
    for (int p = 0; p < object->plane_count; p++) {
        int bit_planes = read_choice(d->reader, 20, BIT_PLANES + 20 * plane_class(d, p));
        int drop = lossless ? extra_bits(object->stream, p) : 0;
        Residual r = {d, k, p, correction_offset, drop, lossless, read_coefficients(d, k, p, bit_planes)};
        if (object->smallest > object->reduction)
            add_to_several_loops(&r);
        else if (k == 0 || k == object->reduction)
            add_to_one_loop(&r, object->reduction);
        free_coefficients(&r.coefficients);
    }
}

static int neighbouring_step(const Decoding *d, int x, int y) {
    return x >= 0 && y >= 0 && touches(d->picture, 32 * x, 32 * y, 32) ? *at(d->region_steps, x, y) : -1;
}

static void read_region_steps(const Decoding *d) {
    int last = 0;
    fill_grid(d->region_steps, 15);
    for (int y = 0; y < d->region_steps.height; y++)
        for (int x = 0; x < d->region_steps.width; x++) {
            if (!touches(d->picture, 32 * x, 32 * y, 32))
                continue;
            int left = neighbouring_step(d, x - 1, y), above = neighbouring_step(d, x, y - 1);
            int predicted = left >= 0 && above >= 0 ? (left + above) >> 1 : left >= 0 ? left : above >= 0 ? above : last;
            last = predicted + read_signed(d->reader, REGION_STEP + 16 * (left != above));
            require(last >= 0 && last <= 15, "region-step-range");
            *at(d->region_steps, x, y) = last;
        }
}

void add_texture(const Decoding *d) {
    const Object *object = d->object;
    if (!has_tool(object, TOOL_LOSSLESS) && FLAG(d->reader, HAS_REGION_STEPS))
        read_region_steps(d);
    add_residual(d, 0, 0);
    if (is_key_picture(d) && !d->is_intra && !has_tool(object, TOOL_LOSSLESS | TOOL_DRIFT_FREE))
        for (int k = 1; k <= object->stream->coded_top.spatial; k++)
            if (FLAG(d->reader, HAS_CORRECTION))
                add_residual(d, k, read_literal(d->reader, 6));
}
