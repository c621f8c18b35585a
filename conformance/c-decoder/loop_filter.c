#include "loop_filter.h"

#include "header_contexts.h"
#include "tables.h"
#include "texture.h"

#include <string.h>

enum { TRAINED_KIND = 0 };

/* How the trained filter treats the samples of a 4 by 4 block. */
typedef struct {
    const int32_t *taps;
    int limit;
    bool is_transposed, is_mirrored;
} Block;

static const Vector offsets[10] = {{1, 0}, {0, 1}, {1, 1}, {-1, 1}, {2, 0}, {0, 2}, {2, 1}, {1, 2}, {-2, 1}, {-1, 2}};

void read_loop_filters(const Decoding *d, int p, LoopFilter filters[MAX_SPATIAL]) {
    const Object *object = d->object;
    memset(filters, 0, MAX_SPATIAL * sizeof *filters);
    if (has_tool(object, TOOL_LOSSLESS))
        return;
    int sizes = has_tool(object, TOOL_DRIFT_FREE) || is_key_picture(d) ? object->stream->coded_top.spatial + 1 : 1;
    for (int k = 0; k < sizes; k++) {
        filters[k].strength = read_choice(d->reader, 7, FILTER_STRENGTH + 7 * (plane_class(d, p) + (k > 0 ? 4 : 0)));
        if (filters[k].strength > 0)
            filters[k].kind = read_choice(d->reader, 3, FILTER_KIND);
    }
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

static int trained_change(Grid old, int x, int y, Block block) {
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
    return change;
}

static int tent(int difference, int peak) { return sign(difference) * min(abs(difference), max(0, 2 * peak - abs(difference))); }

static int flattening_change(Grid old, int x, int y, int limit, int kind) {
    static const Vector arms[10] = {{1, 0}, {2, 0}, {3, 0}, {4, 0}, {0, 1}, {0, 2}, {0, 3}, {0, 4}, {2, 2}, {-2, 2}};
    int centre = *at(old, x, y), peak = min(limit << (kind - 1), 1536), sum = 0;
    for (int i = 0; i < 10; i++) {
        sum += tent(at_nearest(old, x + arms[i].x, y + arms[i].y) - centre, peak);
        sum += tent(at_nearest(old, x - arms[i].x, y - arms[i].y) - centre, peak);
    }
    return round2(3 * sum, 6);
}

static void filter_block(const Decoding *d, int p, int k, LoopFilter filter, Grid old, int left, int top) {
    Grid plane = d->picture->planes[p][k];
    int limit = block_limit(d, p, k, left, top);
    bool is_trained = filter.kind == TRAINED_KIND;
    Block block = is_trained ? classify_block(old, left, top, limit) : (Block){0};
    for (int y = top; y < min(top + 4, plane.height); y++)
        for (int x = left; x < min(left + 4, plane.width); x++)
            if (is_supported(d->supports[p], k, x, y)) {
                int change = is_trained ? trained_change(old, x, y, block) : flattening_change(old, x, y, limit, filter.kind);
                *at(plane, x, y) = clip_sample(*at(old, x, y) + 2 * round2(change * filter.strength, 3));
            }
}

void apply_loop_filter(const Decoding *d, int p, int k, LoopFilter filter) {
    Grid plane = d->picture->planes[p][k], old = new_grid(plane.width, plane.height);
    memcpy(old.values, plane.values, (size_t)plane.width * plane.height * sizeof *old.values);
    for (int top = 0; top < plane.height; top += 4)
        for (int left = 0; left < plane.width; left += 4)
            filter_block(d, p, k, filter, old, left, top);
    free(old.values);
}
