/* The affine models of pictures.md. */
#ifndef AFFINE_H
#define AFFINE_H

#include "entropy.h"

typedef struct {
    Vector centre, translation;
    int slopes[4];
} Affine;

/* A model, and how many pictures away its reference is. */
typedef struct {
    Affine model;
    int distance;
} Link;

Vector displacement_at(const Affine *model, int x, int y);

/* Reads the model toward reference r, which has these bounds and this distance. The source may be null. */
Affine read_affine_model(Reader reader, int r, Rect bounds, int distance, const Link *source);

#endif
