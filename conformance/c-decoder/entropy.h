/* The range decoder, weights and descriptors of entropy.md. */
#ifndef ENTROPY_H
#define ENTROPY_H

#include "bits.h"

typedef enum { HEADER_MODEL, BLOCK_MODEL, SHAPE_MODEL, TEXTURE_MODEL, MODEL_COUNT } Model;

/* A zeroed coder is in its state at the start of a segment. */
typedef struct {
    Bytes rest;
    uint32_t range, value;
    int32_t *weights[MODEL_COUNT];
} Coder;

/* A coder with one of its models. */
typedef struct {
    Coder *coder;
    int32_t *weights;
    int learning_shift;
} Reader;

void start_chunk(Coder *coder, Bytes payload);
void free_coder(Coder *coder);
Reader reader_of(Coder *coder, Model model);

int decide(Reader reader, const int *contexts, int count);
#define FLAG(reader, ...) decide(reader, (const int[]){__VA_ARGS__}, (int)(sizeof((const int[]){__VA_ARGS__}) / sizeof(int)))

int read_literal(Reader reader, int n);
int read_choice(Reader reader, int most, int context);
int read_unsigned(Reader reader, int context);
int read_signed(Reader reader, int context);

/* Reads the sign of a magnitude, unless that is 0. */
int with_sign(Reader reader, int magnitude);

#endif
