#include "common.h"

#include <limits.h>
#include <stdarg.h>
#include <stdio.h>

static const char *blamed_path;

void blame(const char *path) { blamed_path = path; }

void fail(Failure failure, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    fputs("ovcdec: ", stderr);
    if (blamed_path)
        fprintf(stderr, "%s: ", blamed_path);
    vfprintf(stderr, format, arguments);
    fputc('\n', stderr);
    va_end(arguments);
    exit(failure);
}

void require(bool holds, const char *constraint) {
    if (!holds)
        fail(BAD_INPUT, "the stream breaks a requirement of bitstream conformance [%s]", constraint);
}

void refuse_reserved(bool reserved, const char *element, int64_t value) {
    if (reserved)
        fail(UNSUPPORTED, "%s is %lld, which is reserved for later versions", element, (long long)value);
}

static void *or_fail(void *memory) {
    if (!memory)
        fail(UNSUPPORTED, "the stream needs more memory than there is");
    return memory;
}

void *allocate(size_t count, size_t size) { return or_fail(calloc(count ? count : 1, size)); }

Grid new_grid(int width, int height) { return (Grid){width, height, allocate((size_t)width * height, sizeof(int32_t))}; }

void fill_grid(Grid grid, int value) {
    for (size_t i = 0; i < (size_t)grid.width * grid.height; i++)
        grid.values[i] = value;
}

void *make_room(void *items, int count, int *capacity, size_t size) {
    if (count < *capacity)
        return items;
    if (count > INT_MAX / 2 - 4 || (size_t)count > SIZE_MAX / size / 2 - 4)
        fail(UNSUPPORTED, "the stream needs a list of more than %d entries", count);
    *capacity = 2 * count + 4;
    return or_fail(realloc(items, *capacity * size));
}
