#include "filter.h"

#include "header_contexts.h"
#include "tables.h"
#include "texture.h"

#include <string.h>

#define NOTHING INT32_MIN

/* How the samples of a 4 by 4 block are filtered. */
typedef struct {
    const int32_t *taps;
    int limit;
    bool is_transposed, is_mirrored;
} Block;

static const Vector offsets[10] = {{1, 0}, {0, 1}, {1, 1}, {-1, 1}, {2, 0}, {0, 2}, {2, 1}, {1, 2}, {-2, 1}, {-1, 2}};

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

static int block_limit(const Decoding *d, int p, int k, int left, int top) {
    int shift_x = sub_x(d->object->stream, p) + k, shift_y = sub_y(d->object->stream, p) + k;
    int index = d->step_index[p] + 3 * *at(d->region_steps, (left << shift_x) >> 5, (top << shift_y) >> 5);
    return min((13 * quantiser_step(index - 12 * k)) >> 10, 2048);
}

static int block_detail(Grid old, int left, int top, Vector offset) {
    int detail = 0;
    for (int y = top - 1; y < top + 5; y++)
        for (int x = left - 1; x < left + 5; x++) {
            int a = at_nearest(old, x + offset.x, y + offset.y), b = at_nearest(old, x - offset.x, y - offset.y);
            detail += (abs(a + b - 2 * at_nearest(old, x, y)) >> 2) + (abs(a - b) >> 4);
        }
    return detail;
}

static int leaning(int a, int b) {
    static const int ratios[4] = {9, 11, 15, 23};
    int count = 0;
    for (int i = 0; i < 4; i++)
        count += 8 * max(a, b) > ratios[i] * min(a, b);
    return count;
}

static Block classify_block(Grid old, int left, int top, int limit) {
    static const int multiples[7] = {2, 4, 7, 11, 17, 28, 50};
    int detail[4], activity = 0;
    for (int i = 0; i < 4; i++)
        detail[i] = block_detail(old, left, top, offsets[i]);
    for (int i = 0; i < 7; i++)
        activity += detail[0] + detail[1] > multiples[i] * limit;
    int class = 25 * activity + 5 * leaning(detail[0], detail[1]) + leaning(detail[2], detail[3]);
    return (Block){&filter_taps[20 * class], limit, .is_transposed = detail[0] < detail[1], .is_mirrored = detail[2] < detail[3]};
}

static int filtered_sample(Grid old, int x, int y, Block block, int strength) {
    static const int mirrored[10] = {0, 1, 3, 2, 4, 5, 8, 9, 6, 7}, transposed[10] = {1, 0, 2, 3, 5, 4, 7, 6, 9, 8};
    int centre = *at(old, x, y), change = 0;
    for (int i = 0; i < 10; i++) {
        int a = at_nearest(old, x + offsets[i].x, y + offsets[i].y) - centre;
        int b = at_nearest(old, x - offsets[i].x, y - offsets[i].y) - centre;
        int j = block.is_mirrored ? mirrored[i] : i;
        j = block.is_transposed ? transposed[j] : j;
        change += round2((clip3(-block.limit, block.limit, a) + clip3(-block.limit, block.limit, b)) * block.taps[j], 9);
        change += round2((a + b) * block.taps[10 + j], 9);
    }
    return clip_sample(centre + 2 * round2(change * strength, 3));
}

static void apply_loop_filter(const Decoding *d, int p, int k, int strength) {
    Grid plane = d->picture->planes[p][k], old = new_grid(plane.width, plane.height);
    memcpy(old.values, plane.values, (size_t)plane.width * plane.height * sizeof *old.values);
    for (int top = 0; top < plane.height; top += 4)
        for (int left = 0; left < plane.width; left += 4) {
            Block block = classify_block(old, left, top, block_limit(d, p, k, left, top));
            for (int y = top; y < min(top + 4, plane.height); y++)
                for (int x = left; x < min(left + 4, plane.width); x++)
                    if (is_supported(d->supports[p], k, x, y))
                        *at(plane, x, y) = filtered_sample(old, x, y, block, strength);
        }
    free(old.values);
}

void finish_plane(const Decoding *d, int p) {
    int strength = has_tool(d->object, TOOL_LOSSLESS) ? 0 : read_choice(d->reader, 7, FILTER_STRENGTH + 7 * plane_class(d, p));
    bool is_alpha = p == d->object->stream->color_planes;
    for (int k = d->object->reduction; k <= d->object->smallest; k++) {
        if (is_alpha)
            make_alpha_exact(d, p, k);
        else if (!d->picture->shape.is_whole && !d->keeps_hidden)
            fill_smoothly(d, p, k);
        if (strength > 0 && (k == 0 || has_tool(d->object, TOOL_DRIFT_FREE))) {
            apply_loop_filter(d, p, k, strength);
            if (is_alpha)
                make_alpha_exact(d, p, k);
        }
    }
}
