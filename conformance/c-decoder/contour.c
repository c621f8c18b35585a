/* The turns of one contour, and their contexts. */
#include "shape.h"

enum {
    BORDER = 213, BORDER_RUN = 215, TURN_HISTORY = 223, TURN_RUNS = 479, TURN_RHYTHM = 543, TURN_LINE = 759, TURN_HOME = 831,
    TURN_POSE = 945, TURN_BETWEEN = 1089, TURN_NEAR = 1169, TURN_FAR = 1329, TURN_BEND = 1569, CURL_RUNS = 1929,
    CURL_HOME = 2057, CURL_POSE = 2171, CURL_NEAR = 2267, CURL_FAR = 2387
};
enum { UNKNOWN, OUTSIDE, INSIDE };
enum { NONE = 0, RIGHT = 1, LEFT = 3 };

typedef struct {
    Tracing *tracing;
    Vector start, corner;
    bool is_hole;
    int heading, turns, curls, stair, run[5];
    Path path;
} Walk;

static bool is_on_canvas(const Tracing *tracing, Vector pixel) {
    return pixel.x >= 0 && pixel.y >= 0 && pixel.x < tracing->canvas.width && pixel.y < tracing->canvas.height;
}

static int state_of(const Tracing *tracing, Vector pixel) {
    return is_on_canvas(tracing, pixel) ? tracing->marks[(size_t)pixel.y * tracing->canvas.width + pixel.x] : OUTSIDE;
}

static void mark(Tracing *tracing, Vector pixel, int state) {
    if (state_of(tracing, pixel) == UNKNOWN)
        tracing->marks[(size_t)pixel.y * tracing->canvas.width + pixel.x] = (uint8_t)state;
}

static Vector right_of(Vector corner, int heading) {
    static const Vector offsets[4] = {{0, 0}, {-1, 0}, {-1, -1}, {0, -1}};
    return (Vector){corner.x + offsets[heading & 3].x, corner.y + offsets[heading & 3].y};
}

static int class_of(int v, int shift, int half) { return clip3(0, 2 * half - 1, (v >> shift) + half); }
static int run_class(int v) { return min(7, floor_log2(v + 1)); }
static int short_run(const Walk *walk) { return min(walk->run[0], 3) - 1; }
static int side_of(const Walk *walk) { return walk->heading + walk->stair; }
static int best_guide(const Walk *walk) { return walk->tracing->guides[1].cost < walk->tracing->guides[0].cost; }
static int slot_of(const Walk *walk, int r) { return (r == best_guide(walk) ? 0 : 5) + walk->tracing->guides[r].grade; }

static int pose_of(const Walk *walk) {
    return ((walk->heading * 2 + (walk->stair == LEFT)) * 3 + short_run(walk)) * 2 + (walk->corner.y == walk->start.y);
}

static int home_of(const Walk *walk) {
    int dx = walk->start.x - walk->corner.x, dy = walk->start.y - walk->corner.y, n = walk->path.count - 1;
    int ahead = dx * step_x(walk->heading) + dy * step_y(walk->heading);
    int aside = dx * step_x(side_of(walk)) + dy * step_y(side_of(walk));
    bool close = abs(ahead) <= 3 && abs(aside) <= 3;
    return walk->is_hole + 2 * (close ? (ahead + 3) * 7 + aside + 3 : 49 + 4 * (n < 24) + 2 * (aside > 0) + (ahead > 0));
}

/* Adds up a stretch of a path, as seen from the newest corner along the axis on which going on and turning differ. */
static int lean(const Walk *walk, const Path *path, int first, int last) {
    int axis = (walk->heading + (walk->stair == RIGHT)) & 1, sum = 0;
    for (int j = first; j <= last; j++)
        sum += path_at(path, j, axis) - path_at(&walk->path, walk->path.count - 1, axis);
    return (step_x(walk->heading) - step_x(side_of(walk))) * sum;
}

static int own(const Walk *walk, int i, int k) {
    int n = walk->path.count - 1;
    return lean(walk, &walk->path, n + i, n + k);
}

static int guided(const Walk *walk, int r, int i, int k) {
    const Guide *guide = &walk->tracing->guides[r];
    return lean(walk, &guide->path, guide->match + i, guide->match + k);
}

static bool read_edge_turns(const Walk *walk, int left, int right) {
    const Guide *guides = walk->tracing->guides;
    const int *run = walk->run;
    int between = 0, rhythm = class_of(run[0] - run[2], 0, 3) * 6 + class_of(run[0] - run[4], 0, 3);
    for (int r = 0; r < 2; r++)
        between += guides[r].count > 0 ? guided(walk, r, 1, 1) : 0;
    int count = 7, contexts[13] = {
        TURN_HISTORY + walk->turns * 4 + walk->curls,
        TURN_RUNS + run_class(run[0]) * 8 + run_class(run[2]),
        TURN_RHYTHM + (rhythm * 3 + short_run(walk)) * 2 + (run[1] == 1 && run[3] == 1),
        TURN_LINE + class_of(3 * own(walk, -7, 0) - own(walk, -15, -8), 6, 12) * 3 + short_run(walk),
        TURN_HOME + home_of(walk),
        TURN_POSE + pose_of(walk) * 3 + (right == INSIDE ? 2 : left),
        TURN_BETWEEN + guides[!best_guide(walk)].grade * 16 + class_of(between, 5, 8),
    };
    for (int r = 0; r < 2; r++) {
        int slot = slot_of(walk, r);
        int nearby = own(walk, -4, 0) - guided(walk, r, -4, 0) + guided(walk, r, -1, 3);
        int distant = own(walk, -23, 0) - guided(walk, r, -23, 0) + 24 * guided(walk, r, 1, 1);
        int bend = guided(walk, r, 3, 8) - guided(walk, r, -4, 1);
        contexts[count++] = TURN_NEAR + slot * 16 + class_of(nearby, 4, 8);
        contexts[count++] = TURN_FAR + slot * 24 + class_of(distant, 6, 12);
        contexts[count++] = TURN_BEND + (slot * 3 + short_run(walk)) * 12 + class_of(bend, 7, 6);
    }
    return decide(walk->tracing->reader, contexts, count);
}

static bool read_edge_curls(const Walk *walk, int left) {
    int count = 3, contexts[7] = {
        CURL_RUNS + (run_class(walk->run[0]) * 4 + min(walk->run[1], 3)) * 4 + walk->curls,
        CURL_HOME + home_of(walk),
        CURL_POSE + pose_of(walk) * 2 + (left == INSIDE),
    };
    for (int r = 0; r < 2; r++) {
        const Guide *guide = &walk->tracing->guides[r];
        int slot = slot_of(walk, r), side = side_of(walk);
        contexts[count++] = CURL_NEAR + (slot * 6 + class_of(guide_ahead(guide, side, 3) + 8, 4, 3)) * 2 + (walk->run[0] > 2);
        contexts[count++] = CURL_FAR + slot * 12 + class_of(guide_ahead(guide, side, 8) + 8, 4, 6);
    }
    return decide(walk->tracing->reader, contexts, count);
}

static int read_turn(const Walk *walk, Vector left_pixel, Vector right_pixel) {
    const Tracing *tracing = walk->tracing;
    int left = state_of(tracing, left_pixel), right = state_of(tracing, right_pixel);
    if (right == OUTSIDE)
        return RIGHT;
    if (right == INSIDE && left != UNKNOWN)
        return left == INSIDE ? LEFT : NONE;
    if (!is_on_canvas(tracing, left_pixel)) {
        bool guide_leaves = guide_ahead(&tracing->guides[best_guide(walk)], walk->heading + 1, 4) >= 16;
        return FLAG(tracing->reader, BORDER + guide_leaves, BORDER_RUN + min(7, floor_log2(walk->run[0]))) ? RIGHT : NONE;
    }
    if (left != INSIDE && !read_edge_turns(walk, left, right))
        return NONE;
    if (right == INSIDE)
        return LEFT;
    if (left == OUTSIDE)
        return RIGHT;
    return read_edge_curls(walk, left) ? walk->stair ^ 2 : walk->stair;
}

static void take_turn(Walk *walk) {
    Vector right = right_of(walk->corner, walk->heading), left = right_of(walk->corner, walk->heading + 3);
    int turn = read_turn(walk, left, right);
    mark(walk->tracing, right, turn == RIGHT ? OUTSIDE : INSIDE);
    if (turn != RIGHT)
        mark(walk->tracing, left, turn == LEFT ? INSIDE : OUTSIDE);
    walk->turns = (2 * walk->turns + (turn != NONE)) & 63;
    if (turn != NONE) {
        walk->curls = (2 * walk->curls + (turn != walk->stair)) & 3;
        walk->stair = turn ^ 2;
        for (int i = 4; i > 0; i--)
            walk->run[i] = walk->run[i - 1];
        walk->run[0] = 0;
    }
    walk->heading = (walk->heading + turn) & 3;
}

static void reach_corner(Walk *walk) {
    extend_path(&walk->path, 16 * walk->corner.x, 16 * walk->corner.y);
    for (int r = 0; r < 2; r++)
        follow_guide(&walk->tracing->guides[r], &walk->path);
}

static void mark_start(Tracing *tracing, Vector start, bool is_hole) {
    Vector neighbours[3] = {{start.x - 1, start.y}, {start.x, start.y - 1}, {start.x - 1, start.y - 1}};
    int enclosed = is_hole ? OUTSIDE : INSIDE, around = is_hole ? INSIDE : OUTSIDE;
    require(state_of(tracing, start) == UNKNOWN, "contour-start");
    mark(tracing, start, enclosed);
    for (int i = 0; i < 2 + is_hole; i++) {
        require(state_of(tracing, neighbours[i]) != enclosed, "contour-start");
        mark(tracing, neighbours[i], around);
    }
}

void read_contour(Tracing *tracing, Vector start, bool is_hole) {
    Outline *outline = &tracing->outline;
    int first_edge = outline->headings.count;
    Walk walk = {tracing, start, start, is_hole, .heading = is_hole ? SOUTH : EAST, .turns = 1, .stair = is_hole ? RIGHT : LEFT};
    mark_start(tracing, start, is_hole);
    reach_corner(&walk);
    for (;;) {
        APPEND(outline->headings, (uint8_t)walk.heading);
        walk.corner = (Vector){walk.corner.x + step_x(walk.heading), walk.corner.y + step_y(walk.heading)};
        if (walk.corner.x == start.x && walk.corner.y == start.y && walk.heading == (is_hole ? WEST : NORTH))
            break;
        walk.run[0]++;
        reach_corner(&walk);
        take_turn(&walk);
    }
    APPEND(outline->contours, ((Contour){start, first_edge, outline->headings.count - first_edge, is_hole}));
    free(walk.path.items);
}
