#include "wavelet.h"

#include "picture.h"

/* Sums are unsigned so that they wrap. Only shifts need to read them as signed. */
static uint32_t down(uint32_t v, int n) { return (uint32_t)((int32_t)v >> n); }

static uint32_t lift_9_7(int step, bool forward, uint32_t v, uint32_t n) {
    switch (step) {
    case 1:
        return forward ? v - (n + down(n, 1)) : v + (n + down(n, 1));
    case 2:
        return forward ? down((v - down(n, 4)) * 3277 + 2048, 12) : v + down(4 * v + n + 4, 4);
    case 3:
        return forward ? v + n : v - n;
    default:
        return forward ? v + down(3 * n + 4, 3) : v - down(3 * n + 4, 3);
    }
}

static uint32_t lift_5_3(int step, bool forward, uint32_t v, uint32_t n) {
    if (step == 1)
        return forward ? v - down(n, 1) : v + down(n, 1);
    return forward ? v + down(n + 2, 2) : v - down(n + 2, 2);
}

/* Runs all steps on every row if (dx, dy) is (1, 0), or on every column if it is (0, 1). */
static void lift_lines(Grid a, Grid support, int k, bool lossless, bool forward, int dx, int dy) {
    int steps = lossless ? 2 : 4;
    for (int i = 0; i < steps; i++) {
        int step = forward ? i + 1 : steps - i, odd = step & 1;
        for (int y = odd * dy; y < a.height; y += 1 + dy)
            for (int x = odd * dx; x < a.width; x += 1 + dx) {
                bool before = is_supported(support, k, x - dx, y - dy), after = is_supported(support, k, x + dx, y + dy);
                if (!is_supported(support, k, x, y) || !(before || after))
                    continue;
                int32_t first = before ? *at(a, x - dx, y - dy) : *at(a, x + dx, y + dy);
                uint32_t n = (uint32_t)wrapping_add(first, after ? *at(a, x + dx, y + dy) : first), v = (uint32_t)*at(a, x, y);
                *at(a, x, y) = (int32_t)(lossless ? lift_5_3(step, forward, v, n) : lift_9_7(step, forward, v, n));
            }
    }
}

void analyse(Grid array, Grid support, int k, bool lossless) {
    lift_lines(array, support, k, lossless, true, 1, 0);
    lift_lines(array, support, k, lossless, true, 0, 1);
}

void synthesise(Grid array, Grid support, int k, bool lossless) {
    lift_lines(array, support, k, lossless, false, 0, 1);
    lift_lines(array, support, k, lossless, false, 1, 0);
}
