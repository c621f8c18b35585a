/* The notation of conventions.md, failures and memory. */
#ifndef COMMON_H
#define COMMON_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdlib.h>

/* C99 leaves these to the compiler. The decoder needs what the specification assumes. */
typedef char needs_twos_complement[sizeof(int) >= 4 && (-3 >> 1) == -2 && (int32_t)0xFFFFFFFFu == -1 ? 1 : -1];

typedef struct {
    int x, y;
} Vector;

typedef struct {
    int x, y, width, height;
} Rect;

/* A plane, a mask or a level of the wavelet. */
typedef struct {
    int width, height;
    int32_t *values;
} Grid;

static inline int min(int a, int b) { return a < b ? a : b; }
static inline int max(int a, int b) { return a > b ? a : b; }
static inline int sign(int v) { return (v > 0) - (v < 0); }
static inline int clip3(int low, int high, int v) { return max(low, min(high, v)); }
static inline int clip_sample(int v) { return clip3(-8192, 8191, v); }
static inline int reduce(int v, int n) { return (v + (1 << n) - 1) >> n; }
static inline int round2(int v, int n) { return (v + ((1 << n) >> 1)) >> n; }

/* C's own << is undefined for negative values. */
static inline int shift_left(int v, int n) { return v * (1 << n); }

static inline int32_t wrapping_add(int32_t a, int32_t b) { return (int32_t)((uint32_t)a + (uint32_t)b); }

static inline int floor_log2(int v) {
    int log2 = 0;
    while (v >>= 1)
        log2++;
    return log2;
}

static inline int scale(int v, int to, int from) {
    return sign(v * to) * sign(from) * ((abs(2 * v * to) + abs(from)) / abs(2 * from));
}

static inline Vector clip_vector(int x, int y) { return (Vector){clip3(-32767, 32767, x), clip3(-32767, 32767, y)}; }

static inline Vector scale_vector(Vector v, int to, int from) { return clip_vector(scale(v.x, to, from), scale(v.y, to, from)); }

static inline int32_t *at(Grid grid, int x, int y) { return &grid.values[(size_t)y * grid.width + x]; }
static inline bool contains(Grid grid, int x, int y) { return x >= 0 && y >= 0 && x < grid.width && y < grid.height; }
static inline int at_or_zero(Grid grid, int x, int y) { return contains(grid, x, y) ? *at(grid, x, y) : 0; }

static inline int at_nearest(Grid grid, int x, int y) {
    return *at(grid, clip3(0, grid.width - 1, x), clip3(0, grid.height - 1, y));
}

typedef enum { BAD_INPUT = 1, WRONG_USAGE = 2, UNSUPPORTED = 3 } Failure;

/* Names the file that later failures are about. */
void blame(const char *path);

/* Prints the message and exits. */
void fail(Failure failure, const char *format, ...);

void require(bool holds, const char *constraint);
void refuse_reserved(bool reserved, const char *element, int64_t value);

/* Returns zeroed memory, or fails. */
void *allocate(size_t count, size_t size);

Grid new_grid(int width, int height);
void fill_grid(Grid grid, int value);

/* A list starts zeroed, and its owner frees its items. */
#define LIST(type) struct { type *items; int count, capacity; }
#define APPEND(list, item) \
    ((list).items = make_room((list).items, (list).count, &(list).capacity, sizeof *(list).items), \
     (list).items[(list).count] = (item), (void)(list).count++)

void *make_room(void *items, int count, int *capacity, size_t size);

#endif
