#include "guide.h"

#include <limits.h>

enum { MAX_GUIDE_LENGTH = 1 << 20 };

typedef struct {
    int index, cost;
} Match;

Vector warp_corner(const Affine *model, Vector corner) {
    Vector moved = displacement_at(model, corner.x - (model->translation.x >> 4), corner.y - (model->translation.y >> 4));
    return (Vector){16 * corner.x - moved.x, 16 * corner.y - moved.y};
}

Guide load_guide(ShapeReference reference) {
    const Outline *outline = reference.outline;
    Guide guide = {.cost = INT_MAX, .grade = 4};
    Vector warped = {0, 0};
    for (int c = 0; c < outline->contours.count; c++) {
        const Contour *contour = &outline->contours.items[c];
        Vector corner = contour->start;
        for (int i = 0; i < contour->edge_count && guide.count < MAX_GUIDE_LENGTH; i++, guide.count++) {
            if (i == 0 || guide.count % 8 == 0)
                warped = warp_corner(reference.model, corner);
            extend_path(&guide.path, warped.x, warped.y);
            int heading = outline->headings.items[contour->first_edge + i];
            corner = (Vector){corner.x + step_x(heading), corner.y + step_y(heading)};
            warped = (Vector){warped.x + 16 * step_x(heading), warped.y + 16 * step_y(heading)};
        }
    }
    extend_path(&guide.path, warped.x, warped.y);
    return guide;
}

/* How far the contour was from the guide k corners ago, if its newest corner stands for entry j. */
static int offset(const Guide *guide, const Path *own, int j, int axis, int k) {
    int n = own->count - 1, back = min(k, n);
    return path_at(own, n - back, axis) - path_at(&guide->path, j - back, axis);
}

static int place(const Guide *guide, const Path *own, int j, int axis) {
    int now = offset(guide, own, j, axis, 0);
    return (abs(now - guide->drift[axis]) >> 1) + (abs(now) >> 2);
}

static int miss(const Guide *guide, const Path *own, int j, int axis, int k) {
    return abs(offset(guide, own, j, axis, 0) - offset(guide, own, j, axis, k));
}

static Match best_around(const Guide *guide, const Path *own, int center) {
    Match best = {0, INT_MAX};
    for (int j = center - 3; j <= center + 4; j++) {
        int cost = j == center ? 0 : 32;
        for (int a = 0; a < 2; a++)
            cost += place(guide, own, j, a) + miss(guide, own, j, a, 3) + miss(guide, own, j, a, 7) +
                    ((miss(guide, own, j, a, 14) + miss(guide, own, j, a, 28)) >> 1);
        if (cost < best.cost)
            best = (Match){clip3(0, guide->count - 1, j), cost};
    }
    return best;
}

static int best_landmark(const Guide *guide, const Path *own) {
    Match best = {0, INT_MAX};
    for (int i = 0, j = 8 * max(0, (guide->match >> 3) - 512); i < 1024 && j < guide->count; i++, j += 8) {
        int cost = 0;
        for (int a = 0; a < 2; a++)
            cost += place(guide, own, j, a) + 2 * miss(guide, own, j, a, 8) + miss(guide, own, j, a, 24);
        cost = min(cost, 1 << 20);
        if (cost < best.cost)
            best = (Match){j, cost};
    }
    return best.index;
}

void follow_guide(Guide *guide, const Path *own) {
    int n = own->count - 1;
    if (guide->count == 0)
        return;
    guide->match = min(guide->match + 1, guide->count - 1);
    if (n % 4 != 0)
        return;
    Match best = best_around(guide, own, guide->match);
    if (n == 0 || (n % 8 == 0 && best.cost > 300)) {
        Match distant = best_around(guide, own, best_landmark(guide, own));
        if (distant.cost < best.cost)
            best = distant;
    }
    guide->match = best.index;
    guide->cost = best.cost;
    guide->grade = n < 8 ? 3 : (best.cost >= 70) + (best.cost >= 170) + (best.cost >= 340);
    for (int a = 0; a < 2; a++)
        guide->drift[a] += (offset(guide, own, best.index, a, 0) - guide->drift[a]) >> 2;
}

int guide_ahead(const Guide *guide, int heading, int k) {
    int along[2];
    for (int a = 0; a < 2; a++)
        along[a] = path_at(&guide->path, guide->match + k, a) - path_at(&guide->path, guide->match, a);
    return (along[0] * (step_x(heading) + step_y(heading)) + along[1] * (step_x(heading) - step_y(heading))) >> 1;
}
