#include "region.h"

#include <limits.h>
#include <string.h>

typedef struct {
    int left, top, right, bottom;
} Extent;

static const Extent no_extent = {INT_MAX, INT_MAX, INT_MIN, INT_MIN};

static void include(Extent *extent, int x, int y) {
    *extent = (Extent){min(extent->left, x), min(extent->top, y), max(extent->right, x), max(extent->bottom, y)};
}

Outline moved_outline(const Outline *outline, int dx, int dy) {
    Outline moved = {.inverted = outline->inverted};
    for (int i = 0; i < outline->contours.count; i++) {
        Contour contour = outline->contours.items[i];
        contour.start.x += dx;
        contour.start.y += dy;
        APPEND(moved.contours, contour);
    }
    for (int i = 0; i < outline->headings.count; i++)
        APPEND(moved.headings, outline->headings.items[i]);
    return moved;
}

static Extent corner_extent(const Outline *outline) {
    Extent extent = no_extent;
    for (int c = 0; c < outline->contours.count; c++) {
        const Contour *contour = &outline->contours.items[c];
        Vector corner = contour->start;
        for (int i = 0; i < contour->edge_count; i++) {
            int heading = outline->headings.items[contour->first_edge + i];
            corner = (Vector){corner.x + step_x(heading), corner.y + step_y(heading)};
            include(&extent, corner.x, corner.y);
        }
    }
    return extent;
}

/* Sets each pixel of the area that has an odd number of edges on its left side. */
static void mark_crossings(const Outline *outline, Rect area, uint8_t *pixels) {
    for (int c = 0; c < outline->contours.count; c++) {
        const Contour *contour = &outline->contours.items[c];
        int x = contour->start.x - area.x, y = contour->start.y - area.y;
        for (int i = 0; i < contour->edge_count; i++) {
            int heading = outline->headings.items[contour->first_edge + i];
            if (step_y(heading) != 0 && x < area.width)
                pixels[(size_t)(y - (heading == NORTH)) * area.width + x] ^= 1;
            x += step_x(heading);
            y += step_y(heading);
        }
    }
}

Region fill_outline(Outline outline, Rect canvas) {
    Rect area = {0, 0, canvas.width, canvas.height};
    if (outline.contours.count > 0) {
        Extent corners = corner_extent(&outline);
        require(corners.left >= 0 && corners.top >= 0 && corners.right <= canvas.width && corners.bottom <= canvas.height,
                "shape-inside-canvas");
        if (!outline.inverted)
            area = (Rect){corners.left, corners.top, corners.right - corners.left, corners.bottom - corners.top};
    }
    uint8_t *pixels = allocate((size_t)area.width * area.height, 1), *pixel = pixels;
    mark_crossings(&outline, area, pixels);
    Extent used = no_extent;
    int count = 0;
    for (int y = 0; y < area.height; y++)
        for (int x = 0, inside = outline.inverted; x < area.width; x++, pixel++) {
            inside ^= *pixel;
            *pixel = (uint8_t)inside;
            count += inside;
            if (inside)
                include(&used, x, y);
        }
    require(count > 0, "shape-not-empty");

    Rect bounds = {area.x + used.left, area.y + used.top, used.right - used.left + 1, used.bottom - used.top + 1};
    Region region = {outline, bounds, count == canvas.width * canvas.height, allocate((size_t)bounds.width * bounds.height, 1)};
    for (size_t y = 0; y < (size_t)bounds.height; y++)
        memcpy(region.pixels + y * bounds.width, pixels + (used.top + y) * area.width + used.left, (size_t)bounds.width);
    free(pixels);
    return region;
}

void free_region(Region *region) {
    free(region->outline.contours.items);
    free(region->outline.headings.items);
    free(region->pixels);
}

bool has_pixel(const Region *region, int x, int y) {
    Rect bounds = region->bounds;
    x -= bounds.x;
    y -= bounds.y;
    return x >= 0 && y >= 0 && x < bounds.width && y < bounds.height && region->pixels[(size_t)y * bounds.width + x];
}

bool has_any_pixel(const Region *region, Rect area) {
    for (int y = area.y; y < area.y + area.height; y++)
        for (int x = area.x; x < area.x + area.width; x++)
            if (has_pixel(region, x, y))
                return true;
    return false;
}

Rect box_of(const Region *region, Rect canvas) {
    Rect bounds = region->bounds;
    int x = bounds.x & -16, right = min(canvas.width, (bounds.x + bounds.width + 15) & -16);
    int y = bounds.y & -16, bottom = min(canvas.height, (bounds.y + bounds.height + 15) & -16);
    return (Rect){x, y, right - x, bottom - y};
}
