/* Interpolation and overlap: a plane's prediction from its leaves. */
#include "motion.h"
#include "tables.h"

/* Within an aligned square of this many samples, every mode has one vector for each reference. */
enum { TILE = 16 };

typedef struct {
    const Decoding *d;
    int p, k, shift_x, shift_y, overlap;
    Vector origin;
    Grid sums, totals;
} Prediction;

static int rise(int i, int edge, int shift, int overlap) {
    return overlap_ramp[clip3(0, 64, shift_left(((2 * i + 1) << shift) - 2 * edge + (8 << overlap), 2 - overlap))];
}

static int window(int i, int start, int n, int length, int shift, int overlap) {
    return (start == 0 ? 64 : rise(i, start, shift, overlap)) - (start + n >= length ? 0 : rise(i, start + n, shift, overlap));
}

/* The samples are those at the offsets -3 to 4. */
static int interpolate(const int *samples, int phase, bool chroma) {
    if (phase == 0)
        return samples[3];
    int count = chroma ? 4 : 8, sum = 0;
    const int32_t *taps = (chroma ? taps_4 : taps_8) + phase * count;
    for (int i = 0; i < count; i++)
        sum += (samples[4 - count / 2 + i] * taps[i] + 64) >> 7;
    return sum;
}

/* The part lies in one tile, and counts from the corner of the plane. */
static void fetch(const Prediction *c, const Mode *mode, int r, Rect part, int fetched[TILE][TILE]) {
    const Picture *reference = c->d->references[r];
    int u = c->origin.x + part.x, v = c->origin.y + part.y;
    Vector vector = mode->vectors[r];
    if (mode->kind == GLOBAL_MODE)
        vector = displacement_at(&c->d->picture->links[r].model, ((u & -16) + 8) << c->shift_x, ((v & -16) + 8) << c->shift_y);
    int move_x = round2(2 * vector.x, c->shift_x), move_y = round2(2 * vector.y, c->shift_y);
    int left = u + (move_x >> 5) - (reference->box.x >> c->shift_x) - 3;
    int top = v + (move_y >> 5) - (reference->box.y >> c->shift_y) - 3;
    bool chroma = is_chroma(c->d->object->stream, c->p);
    int row[TILE + 7], columns[TILE][TILE + 7];
    for (int y = 0; y < part.height + 7; y++) {
        for (int x = 0; x < part.width + 7; x++)
            row[x] = at_nearest(reference->planes[c->p][c->k], left + x, top + y);
        for (int x = 0; x < part.width; x++)
            columns[x][y] = interpolate(&row[x], move_x & 31, chroma);
    }
    for (int y = 0; y < part.height; y++)
        for (int x = 0; x < part.width; x++)
            fetched[y][x] = interpolate(&columns[x][y], move_y & 31, chroma);
}

static void add_part(const Prediction *c, const Leaf *leaf, Rect part) {
    const Mode *mode = &leaf->mode;
    Rect box = c->d->picture->box;
    int fetched[2][TILE][TILE];
    for (int r = 0; r < 2; r++)
        if (mode->sources & 1 << r)
            fetch(c, mode, r, part, fetched[r]);
    for (int y = 0; y < part.height; y++)
        for (int x = 0; x < part.width; x++) {
            int i = part.x + x, j = part.y + y;
            int w = window(i, leaf->x, leaf->size, box.width, c->shift_x, c->overlap) *
                    window(j, leaf->y, leaf->size, box.height, c->shift_y, c->overlap);
            int32_t *sum = at(c->sums, i, j);
            if (mode->kind == FLAT_MODE)
                *sum -= (2048 - w * 256 * mode->levels[c->p]) >> 12;
            else if (mode->sources == 3)
                *sum -= ((4096 - w * fetched[0][y][x]) >> 13) + ((4096 - w * fetched[1][y][x]) >> 13);
            else
                *sum -= (2048 - w * fetched[mode->sources - 1][y][x]) >> 12;
            *at(c->totals, i, j) += w;
        }
}

static int next_tile(int origin, int i) { return ((origin + i) & -TILE) + TILE - origin; }

static void add_leaf(const Prediction *c, const Leaf *leaf) {
    int reach = 4 << c->overlap;
    int left = max(0, (leaf->x - reach) >> c->shift_x), top = max(0, (leaf->y - reach) >> c->shift_y);
    int right = min(c->sums.width, reduce(leaf->x + leaf->size + reach, c->shift_x));
    int bottom = min(c->sums.height, reduce(leaf->y + leaf->size + reach, c->shift_y));
    for (int y = top; y < bottom; y = next_tile(c->origin.y, y))
        for (int x = left; x < right; x = next_tile(c->origin.x, x)) {
            int width = min(right, next_tile(c->origin.x, x)) - x, height = min(bottom, next_tile(c->origin.y, y)) - y;
            add_part(c, leaf, (Rect){x, y, width, height});
        }
}

void predict_plane(const Decoding *d, const Motion *motion, int p, int k) {
    Grid plane = d->picture->planes[p][k];
    int shift_x = sub_x(d->object->stream, p) + k, shift_y = sub_y(d->object->stream, p) + k;
    Vector origin = {d->picture->box.x >> shift_x, d->picture->box.y >> shift_y};
    Prediction c = {d, p, k, shift_x, shift_y, motion->overlap, origin,
                    new_grid(plane.width, plane.height), new_grid(plane.width, plane.height)};
    for (int i = 0; i < motion->leaves.count; i++)
        add_leaf(&c, &motion->leaves.items[i]);
    for (int y = 0; y < plane.height; y++)
        for (int x = 0; x < plane.width; x++)
            *at(plane, x, y) = clip_sample((*at(c.sums, x, y) * (8388608 / max(*at(c.totals, x, y), 1))) >> 11);
    free(c.sums.values);
    free(c.totals.values);
}
