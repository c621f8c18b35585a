#include "coefficients.h"

enum {
    COEF_DIRECTION = 0, COEF_ACTIVITY = 144, COEF_PARENT = 432, COEF_CLASS = 528, SIGN_NEAR = 816, SIGN_FAR = 960,
    SIGN_SIBLINGS = 1104, SIGN_PARENT = 1212, REFINE_ACTIVITY = 1260, REFINE_WIDE = 1296, REFINE_PARENT = 1332,
    REFINE_CLASS = 1344, DESC_ACTIVITY = 1488, DESC_PARENT = 1776, DESC_DIRECTION = 1920, DESC_CLASS = 2244,
    GRAND_ACTIVITY = 2532, GRAND_AROUND = 2820, GRAND_SIBLINGS = 2892, GRAND_CLASS = 2928
};

typedef struct {
    Vector block;
    bool fresh, implied;
} SetB;

typedef struct {
    /* For each coefficient. */
    Grid k, s, exists;
    /* For each block. */
    Grid e, has_tree;
    LIST(Vector) open[MAX_LEVELS + 2], sets_a[MAX_LEVELS + 2];
    LIST(SetB) sets_b[MAX_LEVELS + 2];
    bool is_intra;

    /* The present pass: bit plane b of level l, whose bands are px by py blocks. */
    Reader reader;
    int l, b, px, py, pass_class;
    bool coarse, has_parents;
} Trees;

/* A block whose members are being read, with the terms that they share. */
typedef struct {
    Vector block;
    int o, wide, parent, fresh, state;
} Family;

/* Member or child i of a block. */
static Vector quarter(Vector block, int i) { return (Vector){2 * block.x + (i & 1), 2 * block.y + (i >> 1)}; }

/* Whether a flag is set for any member or child from the given one on. */
static bool any_quarter(Grid flags, Vector block, int first) {
    for (int i = first; i < 4; i++)
        if (at_or_zero(flags, quarter(block, i).x, quarter(block, i).y))
            return true;
    return false;
}

static int beside(Grid a, Vector v, int dx, int dy) { return at_or_zero(a, v.x + dx, v.y + dy); }
static int here(Grid a, Vector v) { return beside(a, v, 0, 0); }
static int opposite(Grid a, Vector v, int dx, int dy) { return beside(a, v, dx, dy) + beside(a, v, -dx, -dy); }
static int across_of(Grid a, Vector v) { return opposite(a, v, 1, 0); }
static int down_of(Grid a, Vector v) { return opposite(a, v, 0, 1); }
static int corners_of(Grid a, Vector v) { return opposite(a, v, 1, 1) + opposite(a, v, 1, -1); }
static int around(Grid a, Vector v) { return 2 * (across_of(a, v) + down_of(a, v)) + corners_of(a, v); }
static int four(Grid a, Vector v) { return here(a, v) + beside(a, v, 1, 0) + beside(a, v, 0, 1) + beside(a, v, 1, 1); }
static int trit(int v) { return 1 + sign(v); }
static int orientation(const Trees *t, Vector block) { return (block.x >= t->px) + 2 * (block.y >= t->py); }
static int parent_of(const Trees *t, Vector block) { return t->has_parents ? min(here(t->k, block) >> t->b, 3) : 0; }

static int grade(int v) {
    static const int thresholds[11] = {1, 2, 3, 4, 6, 8, 12, 16, 24, 32, 48};
    int count = 0;
    while (count < 11 && thresholds[count] <= v)
        count++;
    return count;
}

/* The same place in the first or second of the level's other bands. The unit is 1 for a block and 2 for a coefficient. */
static Vector sibling(const Trees *t, int o, int which, Vector v, int unit) {
    static const Vector bands_away[4][2] = {{{0, 0}, {0, 0}}, {{-1, 1}, {0, 1}}, {{1, -1}, {1, 0}}, {{0, -1}, {-1, 0}}};
    return (Vector){v.x + bands_away[o][which].x * t->px * unit, v.y + bands_away[o][which].y * t->py * unit};
}

static int read_refinement(const Trees *t, const Family *f, Vector c) {
    int b = t->b, size = min((here(t->k, c) >> (b + 1)) - 1, 2);
    int nearby = 2 * ((across_of(t->k, c) >> b) + (down_of(t->k, c) >> b)) + (corners_of(t->k, c) >> b);
    return FLAG(t->reader,
                REFINE_ACTIVITY + size * 12 + grade(nearby >> 1),
                REFINE_WIDE + size * 12 + f->wide,
                REFINE_PARENT + size * 4 + f->parent,
                REFINE_CLASS + t->pass_class * 3 + size);
}

static bool read_significance(const Trees *t, const Family *f, Vector c, int i) {
    int b = t->b, o = f->o, diagonal = corners_of(t->k, c) >> b;
    int across = (o == 1 ? down_of(t->k, c) : across_of(t->k, c)) >> b;
    int down = (o == 1 ? across_of(t->k, c) : down_of(t->k, c)) >> b;
    int siblings = here(t->k, sibling(t, o, 0, c, 2)) + here(t->k, sibling(t, o, 1, c, 2));
    return FLAG(t->reader,
                COEF_DIRECTION + ((((o + 1) >> 1) * 4 + min(across, 3)) * 4 + min(down, 3)) * 3 + min(diagonal, 2),
                COEF_ACTIVITY + (f->fresh * 12 + grade(2 * (across + down) + diagonal)) * 12 + f->wide,
                COEF_PARENT + ((t->coarse * 4 + f->parent) * 3 + f->state) * 4 + i,
                COEF_CLASS + (t->pass_class * 2 + f->fresh) * 3 + min(round2(siblings, b + 1), 2));
}

static int read_sign(const Trees *t, const Family *f, Vector c, int i) {
    Grid s = t->s;
    int o = f->o, band = ((2 * t->is_intra + t->coarse) * 4 + o) * 9;
    int cross = trit(opposite(s, c, 1, 1) - opposite(s, c, 1, -1));
    int siblings = here(s, sibling(t, o, 0, c, 2)) * 3 + here(s, sibling(t, o, 1, c, 2)) + 4;
    bool negative = FLAG(t->reader,
                         SIGN_NEAR + band + trit(across_of(s, c)) * 3 + trit(down_of(s, c)),
                         SIGN_FAR + band + trit(opposite(s, c, 2, 0)) * 3 + trit(opposite(s, c, 0, 2)),
                         SIGN_SIBLINGS + (o * 3 + cross) * 9 + siblings,
                         SIGN_PARENT + (o * 4 + i) * 3 + (t->has_parents ? here(s, f->block) : 0) + 1);
    return negative ? -1 : 1;
}

static bool read_members(Trees *t, Vector block, bool fresh, bool must_hold) {
    Family f = {block, orientation(t, block), grade(around(t->e, block) >> (t->b + 1)), parent_of(t, block), fresh, fresh};
    for (int i = 0; i < 4; i++) {
        Vector c = quarter(block, i);
        if (!here(t->exists, c))
            continue;
        int bit = 1;
        if (here(t->k, c) != 0)
            bit = read_refinement(t, &f, c);
        else if ((must_hold && f.state == 1 && !any_quarter(t->exists, block, i + 1)) || read_significance(t, &f, c, i)) {
            *at(t->s, c.x, c.y) = read_sign(t, &f, c, i);
            f.state = 2 * fresh;
        } else
            continue;
        *at(t->k, c.x, c.y) += bit << t->b;
        *at(t->e, block.x, block.y) += bit << t->b;
    }
    return f.state == 2;
}

static bool read_descendants_significant(const Trees *t, Vector block, int state) {
    int b = t->b, o = orientation(t, block), parent = parent_of(t, block);
    int across = across_of(t->e, block) >> b, down = down_of(t->e, block) >> b;
    int nearby = grade(2 * (across + down) + (corners_of(t->e, block) >> b));
    int around_parent = t->has_parents ? grade(around(t->k, block) >> b) : 0;
    int direction = ((o - 1) * 3 + min((across + 2) >> 2, 2)) * 3 + min((down + 2) >> 2, 2);
    int siblings = here(t->e, sibling(t, o, 0, block, 1)) + here(t->e, sibling(t, o, 1, block, 1));
    return FLAG(t->reader,
                DESC_ACTIVITY + (t->coarse * 12 + nearby) * 12 + around_parent,
                DESC_PARENT + (parent * 9 + state) * 4 + min((nearby + 2) >> 2, 3),
                DESC_DIRECTION + direction * 12 + grade(siblings >> b),
                DESC_CLASS + (t->pass_class * 2 + min(parent, 1)) * 3 + ((state + 3) >> 2));
}

static bool read_descendants(Trees *t, Vector block, int state, bool implied) {
    if (!implied && !read_descendants_significant(t, block, state))
        return false;
    *at(t->e, block.x, block.y) = 1 << t->b;
    APPEND(t->open[t->l], block);
    bool deeper = t->l > 1 && any_quarter(t->has_tree, block, 0);
    bool found = read_members(t, block, true, !deeper);
    if (deeper)
        APPEND(t->sets_b[t->l - 1], ((SetB){block, true, !found}));
    return true;
}

static bool read_grandchildren(const Trees *t, Vector block, bool fresh) {
    Vector child = quarter(block, 0);
    int b = t->b, o = orientation(t, child), ring = 0;
    for (int i = 0; i < 2; i++)
        ring += beside(t->e, child, i, -1) + beside(t->e, child, i, 2) + beside(t->e, child, -1, i) + beside(t->e, child, 2, i);
    int nearby = grade(ring >> b);
    int siblings = four(t->e, sibling(t, o, 0, child, 1)) + four(t->e, sibling(t, o, 1, child, 1));
    return FLAG(t->reader,
                GRAND_ACTIVITY + (fresh * 12 + grade(here(t->e, block) >> b)) * 12 + nearby,
                GRAND_AROUND + (fresh * 12 + grade(around(t->e, block) >> (b + 1))) * 3 + min((nearby + 3) >> 2, 2),
                GRAND_SIBLINGS + (o - 1) * 12 + grade(siblings >> b),
                GRAND_CLASS + t->pass_class * 2 + fresh);
}

static void partition(Trees *t, Vector block) {
    bool found = false;
    for (int i = 0; i < 4; i++) {
        Vector child = quarter(block, i);
        if (!here(t->has_tree, child))
            continue;
        if (read_descendants(t, child, 1 + 4 * found + i, !found && !any_quarter(t->has_tree, block, i + 1)))
            found = true;
        else
            APPEND(t->sets_a[t->l], child);
    }
}

static void read_pass(Trees *t) {
    int l = t->l, kept = 0;
    for (int i = 0; i < t->open[l].count; i++)
        read_members(t, t->open[l].items[i], false, false);

    for (int i = 0; i < t->sets_a[l].count; i++)
        if (!read_descendants(t, t->sets_a[l].items[i], 0, false))
            t->sets_a[l].items[kept++] = t->sets_a[l].items[i];
    t->sets_a[l].count = kept;

    kept = 0;
    for (int i = 0; i < t->sets_b[l].count; i++) {
        SetB set = t->sets_b[l].items[i];
        if (set.implied || read_grandchildren(t, set.block, set.fresh))
            partition(t, set.block);
        else
            t->sets_b[l].items[kept++] = (SetB){set.block, false, false};
    }
    t->sets_b[l].count = kept;
}

/* Marks the coefficients of a band that exist and its blocks that have a tree. The coarsest bands start the lists. */
static void plant_band(Trees *t, const Coefficients *c, int l, int o) {
    Vector corner = place_of(c, l, o, 0, 0);
    int width = pitch_x(c, l), height = pitch_y(c, l);
    for (int j = 0; j < height; j++)
        for (int i = 0; i < width; i++)
            *at(t->exists, corner.x + i, corner.y + j) = is_supported(c->support, l - 1, 2 * i + (o & 1), 2 * j + (o >> 1));
    for (int y = corner.y / 2; y < (corner.y + height) / 2; y++)
        for (int x = corner.x / 2; x < (corner.x + width) / 2; x++) {
            Vector block = {x, y};
            if (!any_quarter(t->exists, block, 0) && !(o > 0 && l > 1 && any_quarter(t->has_tree, block, 0)))
                continue;
            *at(t->has_tree, x, y) = o > 0;
            if (o == 0)
                APPEND(t->open[l + 1], block);
            else if (l == c->levels)
                APPEND(t->sets_a[l], block);
        }
}

static Trees plant_trees(const Coefficients *c) {
    int width = c->magnitudes.width, height = c->magnitudes.height;
    Trees t = {c->magnitudes, c->signs, new_grid(width, height), .e = new_grid(width / 2, height / 2),
               .has_tree = new_grid(width / 2, height / 2)};
    for (int l = 1; l <= c->levels; l++)
        for (int o = l == c->levels ? 0 : 1; o < 4; o++)
            plant_band(&t, c, l, o);
    return t;
}

static void free_trees(Trees *t) {
    free(t->exists.values);
    free(t->e.values);
    free(t->has_tree.values);
    for (int l = 0; l < MAX_LEVELS + 2; l++) {
        free(t->open[l].items);
        free(t->sets_a[l].items);
        free(t->sets_b[l].items);
    }
}

/* The coder of bit plane b of level l of residual k, or null if that is not available. */
static Coder *coder_of(const Decoding *d, int k, int l, int b) {
    const Object *object = d->object;
    Layer coded = object->stream->coded_top;
    int s = max(0, coded.spatial - (k > 0 ? k : l - 1));
    int q = max(0, coded.quality - b - (has_tool(object, TOOL_LOSSLESS) ? l - 1 : 0));
    return s <= object->top.spatial && q <= object->top.quality ? &d->state->texture[s][q] : NULL;
}

Coefficients read_coefficients(const Decoding *d, int k, int p, int bit_planes) {
    Coefficients c = {.support = d->supports[p]};
    int longer_side = max(c.support.width, c.support.height);
    c.levels = clip3(max(2, d->object->stream->coded_top.spatial), MAX_LEVELS, floor_log2(longer_side) - 2);
    c.magnitudes = new_grid(pitch_x(&c, 0), pitch_y(&c, 0));
    c.signs = new_grid(pitch_x(&c, 0), pitch_y(&c, 0));
    for (int l = 1; l <= c.levels + 1; l++)
        c.missing[l] = bit_planes;

    Trees t = plant_trees(&c);
    t.is_intra = d->is_intra;
    for (t.b = bit_planes - 1; t.b >= 0; t.b--)
        for (t.l = c.levels + 1; t.l > k && coder_of(d, k, t.l, t.b); t.l--) {
            t.reader = reader_of(coder_of(d, k, t.l, t.b), TEXTURE_MODEL);
            t.pass_class = (plane_class(d, p) * 4 + min(t.l - 1, 3)) * 3 + min(t.b, 2);
            t.coarse = t.l > 1;
            t.has_parents = t.l < c.levels;
            t.px = pitch_x(&c, min(t.l, c.levels)) / 2;
            t.py = pitch_y(&c, min(t.l, c.levels)) / 2;
            read_pass(&t);
            c.missing[t.l] = t.b;
        }
    free_trees(&t);
    return c;
}

void free_coefficients(Coefficients *coefficients) {
    free(coefficients->magnitudes.values);
    free(coefficients->signs.values);
}
