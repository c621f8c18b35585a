#include "filter.h"

#include "loop_filter.h"

#define NOTHING INT32_MIN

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

void finish_plane(const Decoding *d, int p) {
    LoopFilter filters[MAX_SPATIAL];
    read_loop_filters(d, p, filters);
    bool is_alpha = p == d->object->stream->color_planes;
    for (int k = d->object->reduction; k <= d->object->smallest; k++) {
        if (is_alpha)
            make_alpha_exact(d, p, k);
        else if (!d->picture->shape.is_whole && !d->keeps_hidden)
            fill_smoothly(d, p, k);
        if (filters[k].strength > 0) {
            apply_loop_filter(d, p, k, filters[k]);
            if (is_alpha)
                make_alpha_exact(d, p, k);
        }
    }
}
