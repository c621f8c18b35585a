/* The plain bits and the checks of container.md. */
#ifndef BITS_H
#define BITS_H

#include "common.h"

typedef struct {
    const uint8_t *data;
    size_t size;
} Bytes;

typedef struct {
    Bytes bytes;
    uint64_t position;
    /* The constraint that reading past the end breaks. */
    const char *overrun;
} Bits;

/* f(n), for n up to 31. */
int read_bits(Bits *bits, int n);
int64_t read_wide(Bits *bits, int n);
int64_t read_golomb(Bits *bits, int k);
int64_t read_signed_golomb(Bits *bits);
void read_alignment(Bits *bits);

/* These two need a byte boundary. */
Bytes read_bytes(Bits *bits, size_t size);
uint32_t read_check(Bits *bits, size_t checked_size);

bool is_exhausted(const Bits *bits);
uint32_t check_of(Bytes bytes);

#endif
