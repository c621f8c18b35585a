/* The composition and the byte layout of output.md. */
#ifndef FRAME_H
#define FRAME_H

#include "picture.h"

#include <stdio.h>

/* In a stream of masks alone, its one plane holds the labels. */
typedef struct {
    const Header *stream;
    int plane_count;
    Grid planes[MAX_PLANES];
} Frame;

/* A black and transparent frame. */
Frame new_frame(const Header *stream, int reduction);
void free_frame(Frame *frame);

void paint_picture(const Frame *frame, const Object *object, const Picture *picture);
void write_frame(const Frame *frame, FILE *file);

#endif
