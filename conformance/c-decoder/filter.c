#include "filter.h"

#include "header_contexts.h"
#include "texture.h"

#include <string.h>

#define NOTHING INT32_MIN

typedef struct {
    int reach, taps[6];
} LoopFilter;

static int known(Grid a, int x, int y) { return contains(a, x, y) ? *at(a, x, y) : NOTHING; }
static int mean(int a, int b) { return a == NOTHING ? b : b == NOTHING ? a : (a + b) >> 1; }
static int nearer(int close, int distant) { return (3 * close + distant + 2) >> 2; }

/* Replaces every NOTHING. */
static void fill_gaps(Grid a) {
    if (a.width == 1 && a.height == 1) {
        if (*at(a, 0, 0) == NOTHING)
            *at(a, 0, 0) = 0;
        return;
    }
    Grid c = new_grid(reduce(a.width, 1), reduce(a.height, 1));
    for (int y = 0; y < c.height; y++)
        for (int x = 0; x < c.width; x++)
            *at(c, x, y) = mean(mean(known(a, 2 * x, 2 * y), known(a, 2 * x, 2 * y + 1)),
                                mean(known(a, 2 * x + 1, 2 * y), known(a, 2 * x + 1, 2 * y + 1)));
    fill_gaps(c);
    for (int y = 0; y < a.height; y++)
        for (int x = 0; x < a.width; x++) {
            int near_x = x >> 1, far_x = near_x + 2 * (x & 1) - 1, near_y = y >> 1, far_y = near_y + 2 * (y & 1) - 1;
            if (*at(a, x, y) == NOTHING)
                *at(a, x, y) = nearer(nearer(at_nearest(c, near_x, near_y), at_nearest(c, near_x, far_y)),
                                      nearer(at_nearest(c, far_x, near_y), at_nearest(c, far_x, far_y)));
        }
    free(c.values);
}

static void fill_smoothly(const Decoding *d, int p, int k) {
    Grid plane = d->picture->planes[p][k];
    for (int y = 0; y < plane.height; y++)
        for (int x = 0; x < plane.width; x++)
            if (!is_supported(d->supports[p], k, x, y))
                *at(plane, x, y) = NOTHING;
    fill_gaps(plane);
}

static void make_alpha_exact(const Decoding *d, int p, int k) {
    Grid plane = d->picture->planes[p][k];
    int unit = 1 << (14 - d->object->stream->bit_depth), least = has_tool(d->object, TOOL_LOSSLESS) ? -8192 : -8192 + unit;
    for (int y = 0; y < plane.height; y++)
        for (int x = 0; x < plane.width; x++)
            if (is_supported(d->supports[p], k, x, y))
                *at(plane, x, y) = clip3(least, 8192 - 2 * unit, *at(plane, x, y));
            else
                *at(plane, x, y) = is_inside(d->picture, k, x, y) ? 8192 - unit : -8192;
}

static bool read_loop_filter(const Decoding *d, int p, LoopFilter *filter) {
    if (has_tool(d->object, TOOL_LOSSLESS) || !FLAG(d->reader, HAS_FILTER + plane_class(d, p)))
        return false;
    filter->reach = read_choice(d->reader, 7, FILTER_REACH + 7 * (plane_class(d, p) & 1));
    for (int i = 0; i < 6; i++) {
        filter->taps[i] = read_signed(d->reader, FILTER_TAP + 16 * i) + (i & 1 ? filter->taps[i - 1] : 8 - 2 * i);
        require(abs(filter->taps[i]) <= 31, "filter-tap-range");
    }
    return true;
}

static int tent(int difference, int threshold) {
    return sign(difference) * min(abs(difference), max(0, threshold - (abs(difference) >> 1)));
}

static void apply_loop_filter(const Decoding *d, int p, int k, const LoopFilter *filter) {
    static const Vector offsets[6] = {{1, 0}, {0, 1}, {1, 1}, {-1, 1}, {2, 0}, {0, 2}};
    Grid plane = d->picture->planes[p][k], old = new_grid(plane.width, plane.height);
    memcpy(old.values, plane.values, (size_t)plane.width * plane.height * sizeof *old.values);
    int shift_x = sub_x(d->object->stream, p) + k, shift_y = sub_y(d->object->stream, p) + k;
    for (int y = 0; y < plane.height; y++)
        for (int x = 0; x < plane.width; x++) {
            if (!is_supported(d->supports[p], k, x, y))
                continue;
            int index = d->step_index[p] + 3 * *at(d->region_steps, (x << shift_x) >> 5, (y << shift_y) >> 5);
            int threshold = clip3(1, 2048, quantiser_step(index - 12 * k + 6 * filter->reach) >> 9);
            int centre = *at(old, x, y), change = 0;
            for (int i = 0; i < 6; i++) {
                int pair = tent(at_nearest(old, x + offsets[i].x, y + offsets[i].y) - centre, threshold) +
                           tent(at_nearest(old, x - offsets[i].x, y - offsets[i].y) - centre, threshold);
                change += (pair * filter->taps[i] + 32) >> 6;
            }
            *at(plane, x, y) = clip_sample(centre + change);
        }
    free(old.values);
}

void finish_plane(const Decoding *d, int p) {
    LoopFilter filter = {0};
    bool has_filter = read_loop_filter(d, p, &filter), is_alpha = p == d->object->stream->color_planes;
    for (int k = d->object->reduction; k <= d->object->smallest; k++) {
        if (is_alpha)
            make_alpha_exact(d, p, k);
        else if (!d->picture->shape.is_whole && !d->keeps_hidden)
            fill_smoothly(d, p, k);
        if (has_filter && (k == 0 || has_tool(d->object, TOOL_DRIFT_FREE))) {
            apply_loop_filter(d, p, k, &filter);
            if (is_alpha)
                make_alpha_exact(d, p, k);
        }
    }
}
