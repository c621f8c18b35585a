/* The syntax of blocks and of parametric motion. */
#include "motion.h"

#include "header_contexts.h"

enum {
    HIDDEN = 0, OVERLAP = 1, PRECISION = 3, SPLIT_SIZE = 7, SPLIT_AROUND = 34, MERGE_SIZE = 61, MERGE_AROUND = 81,
    INDEX_STEP = 96, INDEX_PLACE = 116, FLAT = 156, FLAT_LEVEL = 159, BOTH = 191, BOTH_SIZE = 207, SECOND = 215,
    VECTOR_SPREAD = 247, VECTOR_PLACE = 295, VECTOR_TAIL = 391
};
enum { MAX_CANDIDATES = 5 };

/* A zeroed cell is empty. */
typedef struct {
    Mode mode;
    int log2;
    bool merged;
} Cell;

typedef struct {
    const Decoding *d;
    Reader reader;
    int vector_shift, last_level[MAX_PLANES], columns, rows;
    Cell *cells;
    Motion motion;
} Quadtree;

typedef struct {
    int x, y, log2, place;
    Cell left, above, above_right, above_left;
} Block;

static Mode global_mode(int sources) { return (Mode){.kind = GLOBAL_MODE, .sources = sources}; }
static Mode global_from_all(const Picture *picture) { return global_mode(picture->reference_count == 2 ? 3 : 1); }
static bool is_flat(const Cell *cell) { return cell->mode.kind == FLAT_MODE; }

static bool are_equal(const Mode *a, const Mode *b) {
    bool equal = a->kind == b->kind && a->sources == b->sources;
    for (int p = 0; p < MAX_PLANES; p++)
        equal = equal && a->levels[p] == b->levels[p];
    for (int r = 0; r < 2; r++)
        equal = equal && a->vectors[r].x == b->vectors[r].x && a->vectors[r].y == b->vectors[r].y;
    return equal;
}

static Cell cell_at(const Quadtree *tree, int x, int y) {
    Rect box = tree->d->picture->box;
    return x >= 0 && y >= 0 && x < box.width && y < box.height ? tree->cells[(y >> 3) * tree->columns + (x >> 3)] : (Cell){0};
}

static int list_candidates(const Picture *picture, const Block *block, Mode candidates[MAX_CANDIDATES]) {
    Mode offered[7] = {block->left.mode, block->above.mode, block->above_right.mode, block->above_left.mode,
                       global_from_all(picture), global_mode(1), global_mode(2)};
    int count = 0;
    for (int i = 0; i < 5 + picture->reference_count && count < MAX_CANDIDATES; i++) {
        bool wanted = offered[i].kind != FLAT_MODE;
        for (int j = 0; j < count; j++)
            wanted = wanted && !are_equal(&offered[i], &candidates[j]);
        if (wanted)
            candidates[count++] = offered[i];
    }
    return count;
}

static Vector vector_of(const Picture *picture, const Block *block, Mode mode, int r) {
    int half = 1 << (block->log2 - 1);
    if (mode.kind == GLOBAL_MODE)
        return displacement_at(&picture->links[r].model, picture->box.x + block->x + half, picture->box.y + block->y + half);
    if (mode.sources & 1 << r)
        return mode.vectors[r];
    return scale_vector(mode.vectors[1 - r], picture->links[r].distance, picture->links[1 - r].distance);
}

static int median(int a, int b, int c) { return clip3(min(a, b), max(a, b), c); }

static Vector predict_vector(const Picture *picture, const Block *block, int r) {
    const Cell *neighbours[3] = {&block->left, &block->above,
                                 is_flat(&block->above_right) ? &block->above_left : &block->above_right};
    Vector v[3];
    int count = 0;
    for (int i = 0; i < 3; i++)
        if (!is_flat(neighbours[i]))
            v[count++] = vector_of(picture, block, neighbours[i]->mode, r);
    if (count == 3)
        return (Vector){median(v[0].x, v[1].x, v[2].x), median(v[0].y, v[1].y, v[2].y)};
    return count > 0 ? v[0] : vector_of(picture, block, global_from_all(picture), r);
}

static int spread_of(const Quadtree *tree, const Block *block, int r) {
    if (is_flat(&block->left) || is_flat(&block->above))
        return 5;
    Vector left = vector_of(tree->d->picture, block, block->left.mode, r);
    Vector above = vector_of(tree->d->picture, block, block->above.mode, r);
    int steps = (abs(left.x - above.x) + abs(left.y - above.y)) >> tree->vector_shift;
    return (steps >= 1) + (steps >= 3) + (steps >= 8) + (steps >= 24);
}

static int read_vector_component(Reader reader, int kind, int spread) {
    int length = 0;
    while (length < 17 && FLAG(reader, VECTOR_SPREAD + spread * 8 + min(length, 7), VECTOR_PLACE + kind * 8 + min(length, 7)))
        length++;
    int value = min(length, 1);
    for (int b = length - 2; b >= 0; b--)
        value = 2 * value + (b == length - 2 ? FLAG(reader, VECTOR_TAIL + b) : read_literal(reader, 1));
    return with_sign(reader, value);
}

static int read_sources(const Quadtree *tree, const Block *block) {
    const Picture *picture = tree->d->picture;
    if (picture->reference_count < 2)
        return 1;
    int around = 4 * block->left.mode.sources + block->above.mode.sources, future = picture->links[1].distance < 0;
    if (FLAG(tree->reader, BOTH + around, BOTH_SIZE + 4 * future + block->log2 - 3))
        return 3;
    return 1 + FLAG(tree->reader, SECOND + 16 * future + around);
}

static Mode read_moved_mode(const Quadtree *tree, const Block *block) {
    const Picture *picture = tree->d->picture;
    Mode mode = {.kind = MOVED_MODE, .sources = read_sources(tree, block)};
    Vector difference = {0, 0};
    int shift = tree->vector_shift;
    for (int r = 0; r < 2; r++) {
        if (!(mode.sources & 1 << r))
            continue;
        Vector predicted = predict_vector(picture, block, r);
        if (r == 1) {
            int to = picture->links[1].distance, from = picture->links[0].distance;
            predicted = clip_vector(predicted.x + scale(difference.x, to, from), predicted.y + scale(difference.y, to, from));
        }
        int role = mode.sources == 3 ? 1 + r : 0, spread = spread_of(tree, block, r);
        int dx = read_vector_component(tree->reader, 4 * role, spread);
        int dy = read_vector_component(tree->reader, 4 * role + (dx == 0 ? 1 : abs(dx) < 4 ? 2 : 3), spread);
        difference = (Vector){shift_left(dx, shift), shift_left(dy, shift)};
        mode.vectors[r].x = shift_left(round2(predicted.x, shift), shift) + difference.x;
        mode.vectors[r].y = shift_left(round2(predicted.y, shift), shift) + difference.y;
        require(abs(mode.vectors[r].x) <= 32767 && abs(mode.vectors[r].y) <= 32767, "vector-range");
    }
    return mode;
}

static Mode read_block_mode(Quadtree *tree, const Block *block) {
    int flats = (block->left.log2 > 0 && is_flat(&block->left)) + (block->above.log2 > 0 && is_flat(&block->above));
    if (!FLAG(tree->reader, FLAT + flats))
        return read_moved_mode(tree, block);
    Mode mode = {.kind = FLAT_MODE};
    for (int p = 0; p < tree->d->object->plane_count; p++) {
        mode.levels[p] = tree->last_level[p] += read_signed(tree->reader, FLAT_LEVEL + 16 * min(p, 1));
        require(mode.levels[p] >= -32 && mode.levels[p] <= 31, "flat-level-range");
    }
    return mode;
}

static int read_merge_index(Reader reader, const Block *block, int count) {
    int alike = are_equal(&block->left.mode, &block->above.mode), v = 0;
    while (v < count - 1 && FLAG(reader, INDEX_STEP + v * 5 + count - 1, INDEX_PLACE + (v * 5 + block->place) * 2 + alike))
        v++;
    return v;
}

static void read_leaf(Quadtree *tree, const Block *block) {
    Mode candidates[MAX_CANDIDATES];
    int count = list_candidates(tree->d->picture, block, candidates), n = 1 << block->log2;
    int merged = block->left.merged + block->above.merged;
    Cell cell = {.log2 = block->log2};
    cell.merged = FLAG(tree->reader, MERGE_SIZE + (block->log2 - 3) * 5 + block->place, MERGE_AROUND + merged * 5 + count - 1);
    cell.mode = cell.merged ? candidates[read_merge_index(tree->reader, block, count)] : read_block_mode(tree, block);
    APPEND(tree->motion.leaves, ((Leaf){block->x, block->y, n, cell.mode}));
    for (int row = block->y >> 3; row < min(tree->rows, (block->y + n) >> 3); row++)
        for (int column = block->x >> 3; column < min(tree->columns, (block->x + n) >> 3); column++)
            tree->cells[row * tree->columns + column] = cell;
}

static int smaller(const Block *block, const Cell *cell) { return cell->log2 == 0 ? 1 : clip3(0, 2, block->log2 - cell->log2); }

static bool read_split(Reader reader, const Block *block) {
    int size = block->log2 - 3, merged = block->left.merged + block->above.merged;
    int by_size = (size - 1) * 9 + smaller(block, &block->left) * 3 + smaller(block, &block->above);
    int around = ((size - 1) * 3 + merged) * 3 + (block->left.log2 == 0) + (block->above.log2 == 0);
    return size > 0 && FLAG(reader, SPLIT_SIZE + by_size, SPLIT_AROUND + around);
}

static void read_block(Quadtree *tree, int x, int y, int log2, int place) {
    const Picture *picture = tree->d->picture;
    int n = 1 << log2, width = picture->box.width, height = picture->box.height;
    if (!touches(picture, x, y, n)) {
        if (tree->d->keeps_hidden && x < width && y < height)
            APPEND(tree->motion.leaves, ((Leaf){x, y, n, global_from_all(picture)}));
        return;
    }
    Block block = {
        x, y, log2, place,
        .left = cell_at(tree, x - 1, min(y + n, height) - 1),
        .above = cell_at(tree, min(x + n, width) - 1, y - 1),
        .above_right = cell_at(tree, x + n, y - 1),
        .above_left = cell_at(tree, x - 1, y - 1),
    };
    if (read_split(tree->reader, &block))
        for (int i = 0; i < 4; i++)
            read_block(tree, x + (i & 1) * n / 2, y + (i >> 1) * n / 2, log2 - 1, i);
    else
        read_leaf(tree, &block);
}

Motion read_block_motion(Decoding *d) {
    Rect box = d->picture->box;
    Quadtree tree = {d, reader_of(&d->state->motion, BLOCK_MODEL), .columns = reduce(box.width, 3),
                     .rows = reduce(box.height, 3)};
    tree.cells = allocate((size_t)tree.columns * tree.rows, sizeof(Cell));
    d->keeps_hidden = !d->picture->shape.is_whole && FLAG(tree.reader, HIDDEN);
    tree.motion.overlap = read_choice(tree.reader, 2, OVERLAP);
    tree.vector_shift = read_choice(tree.reader, 4, PRECISION);
    for (int y = 0; y < box.height; y += 64)
        for (int x = 0; x < box.width; x += 64)
            read_block(&tree, x, y, 6, 4);
    free(tree.cells);
    return tree.motion;
}

Motion read_parametric_motion(Decoding *d) {
    const Picture *picture = d->picture;
    d->keeps_hidden = !picture->shape.is_whole && FLAG(d->reader, KEEPS_HIDDEN);
    int sources = picture->reference_count == 2 ? 3 - read_choice(d->reader, 2, PARAMETRIC_SOURCES) : 1;
    /* A leaf that covers the box has the full weight everywhere. */
    Motion motion = {0};
    APPEND(motion.leaves, ((Leaf){0, 0, max(picture->box.width, picture->box.height), global_mode(sources)}));
    return motion;
}
