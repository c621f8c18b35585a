/* Whole and copied outlines, and where each contour starts. */
#include "shape.h"

enum {
    PARTIAL = 0, COPY = 3, OFF_MODEL = 7, MOVED = 8, COPY_OFFSET = 9, INVERTED = 25, MORE = 28, ANCHORED = 32,
    ANCHOR_SKIP = 35, ANCHOR_DX = 51, ANCHOR_DY = 83, START_DY = 131, START_DX = 163, HOLE = 211
};

static const Outline whole_outline = {.inverted = true};

/* The start of the latest contour, from which the next is predicted. */
typedef struct {
    Vector corner;
    bool is_hole, is_anchored;
    int next_anchor;
} Start;

static Outline read_copy(Reader reader, ShapeReference reference) {
    int dx = (8 - reference.model->translation.x) >> 4, dy = (8 - reference.model->translation.y) >> 4;
    if (FLAG(reader, OFF_MODEL)) {
        if (FLAG(reader, MOVED)) {
            dx += read_signed(reader, COPY_OFFSET);
            dy += read_signed(reader, COPY_OFFSET);
        } else
            dx = dy = 0;
    }
    return moved_outline(reference.outline, dx, dy);
}

static void read_anchored_start(Reader reader, ShapeReference reference, bool first, Start *start) {
    int index = start->next_anchor + read_signed(reader, ANCHOR_SKIP);
    require(index >= 0 && index < reference.outline->contours.count, "contour-anchor");
    const Contour *anchor = &reference.outline->contours.items[index];
    int dx = read_signed(reader, ANCHOR_DX + 16 * !first);
    int dy = read_signed(reader, ANCHOR_DY + 16 * ((dx != 0) + (abs(dx) >= 4)));
    Vector warped = warp_corner(reference.model, anchor->start);
    start->corner = (Vector){round2(warped.x, 4) + dx, round2(warped.y, 4) + dy};
    start->is_hole = anchor->is_hole;
    start->next_anchor = index + 1;
}

static void read_free_start(Reader reader, bool first, Start *start) {
    int dy = read_unsigned(reader, START_DY + 16 * !first);
    start->corner.x += read_signed(reader, START_DX + 16 * (first ? 0 : dy < 4 ? 1 : 2));
    start->corner.y += dy;
    start->is_hole = !first && FLAG(reader, HOLE + start->is_hole);
}

static Outline read_contours(Reader reader, Rect canvas, const ShapeReference references[2]) {
    Tracing tracing = {.reader = reader, .canvas = canvas, .marks = allocate((size_t)canvas.width * canvas.height, 1)};
    for (int r = 0; r < 2; r++)
        tracing.guides[r] = load_guide(references[r]);
    int anchors = references[0].outline->contours.count;
    Start start = {0};
    do {
        bool first = tracing.outline.contours.count == 0;
        start.is_anchored = anchors > 0 && FLAG(reader, ANCHORED + (first ? 0 : start.is_anchored ? 1 : 2));
        if (start.is_anchored)
            read_anchored_start(reader, references[0], first, &start);
        else
            read_free_start(reader, first, &start);
        read_contour(&tracing, start.corner, start.is_hole);
    } while (FLAG(reader, MORE + min(3, anchors - start.next_anchor)));
    for (int r = 0; r < 2; r++)
        free(tracing.guides[r].path.items);
    free(tracing.marks);
    return tracing.outline;
}

Outline read_shape(Reader reader, Rect canvas, const ShapeReference *references, int count, bool *last_was_copy) {
    ShapeReference both[2];
    for (int r = 0; r < 2; r++)
        both[r] = r < count ? references[r] : (ShapeReference){&whole_outline, NULL};
    if (!FLAG(reader, PARTIAL + (count == 0 ? 0 : both[0].outline->contours.count == 0 ? 1 : 2)))
        return whole_outline;
    for (int r = 0; r < count; r++)
        if (both[r].outline->contours.count > 0 && FLAG(reader, COPY + 2 * *last_was_copy + r)) {
            *last_was_copy = true;
            return read_copy(reader, both[r]);
        }
    *last_was_copy = false;
    bool inverted = FLAG(reader, INVERTED + (count == 0 ? 0 : both[0].outline->inverted ? 1 : 2));
    Outline outline = read_contours(reader, canvas, both);
    outline.inverted = inverted;
    return outline;
}
