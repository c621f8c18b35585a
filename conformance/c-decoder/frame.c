#include "frame.h"

typedef struct {
    const Frame *frame;
    const Object *object;
    const Picture *picture;
    /* The frame's pixel under the corner of the box. */
    Vector place;
    int k, most;
} Painting;

static int black(const Header *stream, int p) {
    if (stream->layout == LAYOUT_RGB || p == stream->color_planes)
        return 0;
    if (is_chroma(stream, p))
        return 1 << (stream->bit_depth - 1);
    return stream->full_range ? 0 : 16 << (stream->bit_depth - 8);
}

Frame new_frame(const Header *stream, int reduction) {
    Frame frame = {stream, .plane_count = max(1, stream->color_planes + stream->has_alpha)};
    for (int p = 0; p < frame.plane_count; p++) {
        frame.planes[p] = new_grid(reduce(stream->width, reduction + sub_x(stream, p)),
                                   reduce(stream->height, reduction + sub_y(stream, p)));
        fill_grid(frame.planes[p], black(stream, p));
    }
    return frame;
}

void free_frame(Frame *frame) {
    for (int p = 0; p < frame->plane_count; p++)
        free(frame->planes[p].values);
}

static int sample(const Painting *c, int p, int x, int y) { return *at(c->picture->planes[p][c->k], x, y); }

static int output_value(const Painting *c, int p, int x, int y) {
    const Header *stream = c->frame->stream;
    int extra = 14 - stream->bit_depth;
    if (stream->layout != LAYOUT_RGB || p == stream->color_planes)
        return min(c->most, round2(sample(c, p, x, y) + 8192, extra));
    int co = round2(sample(c, 1, x, y), extra - 1), cg = round2(sample(c, 2, x, y), extra - 1);
    int middle = round2(sample(c, 0, x, y), extra) - (cg >> 1), blue = middle - (co >> 1);
    return clip3(0, c->most, (p == 0 ? blue + co : p == 1 ? middle + cg : blue) + (1 << (stream->bit_depth - 1)));
}

static bool is_covered(const Painting *c, Rect pixels) {
    for (int y = pixels.y; y < pixels.y + pixels.height; y++)
        for (int x = pixels.x; x < pixels.x + pixels.width; x++)
            if (is_inside(c->picture, c->k, x, y))
                return true;
    return false;
}

/* Puts the value of a sample with these pixels over the frame's value. */
static int blend(const Painting *c, int p, Rect pixels, int value, int under) {
    int alpha = c->frame->stream->color_planes, front = 0, behind = 0;
    for (int y = pixels.y; y < pixels.y + pixels.height; y++)
        for (int x = pixels.x; x < pixels.x + pixels.width; x++) {
            if (contains(c->picture->planes[alpha][c->k], x, y))
                front = max(front, output_value(c, alpha, x, y));
            behind = max(behind, at_or_zero(c->frame->planes[alpha], c->place.x + x, c->place.y + y));
        }
    if (behind == 0)
        return value;
    int64_t most = c->most, through = behind * (most - front), total = front * most + through;
    return (int)(p == alpha ? (total + most / 2) / most : (value * most * front + under * through + total / 2) / total);
}

static void paint_plane(const Painting *c, int p) {
    const Header *stream = c->frame->stream;
    Grid plane = c->frame->planes[p];
    int sx = sub_x(stream, p), sy = sub_y(stream, p), left = c->place.x >> sx, top = c->place.y >> sy;
    int right = min(plane.width - left, reduce(c->picture->box.width, c->k + sx));
    int bottom = min(plane.height - top, reduce(c->picture->box.height, c->k + sy));
    for (int y = max(0, -top); y < bottom; y++)
        for (int x = max(0, -left); x < right; x++) {
            Rect pixels = {x << sx, y << sy, 1 + sx, 1 + sy};
            if (!is_covered(c, pixels))
                continue;
            int32_t *target = at(plane, left + x, top + y);
            if (stream->layout == LAYOUT_MASKS)
                *target = c->object->header->id;
            else if (stream->has_alpha && has_tool(c->object, TOOL_ALPHA))
                *target = blend(c, p, pixels, output_value(c, p, x, y), *target);
            else
                *target = p == stream->color_planes ? c->most : output_value(c, p, x, y);
        }
}

void paint_picture(const Frame *frame, const Object *object, const Picture *picture) {
    int k = object->reduction, sx = sub_x(frame->stream, 1), sy = sub_y(frame->stream, 1);
    Rect canvas = object->header->canvas;
    Vector place = {(picture->box.x >> k) + shift_left(canvas.x >> (k + sx), sx),
                    (picture->box.y >> k) + shift_left(canvas.y >> (k + sy), sy)};
    Painting painting = {frame, object, picture, place, k, (1 << frame->stream->bit_depth) - 1};
    for (int p = 0; p < frame->plane_count; p++)
        paint_plane(&painting, p);
}

void write_frame(const Frame *frame, FILE *file) {
    bool two_bytes = frame->stream->bit_depth > 8 || frame->stream->layout == LAYOUT_MASKS;
    for (int p = 0; p < frame->plane_count; p++) {
        Grid plane = frame->planes[p];
        for (size_t i = 0; i < (size_t)plane.width * plane.height; i++) {
            putc(plane.values[i] & 255, file);
            if (two_bytes)
                putc(plane.values[i] >> 8, file);
        }
    }
}
