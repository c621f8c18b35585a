/* The residuals of texture.md: their syntax in the motion chunk, dequantisation and reconstruction. */
#ifndef TEXTURE_H
#define TEXTURE_H

#include "picture.h"

/* Reads wavelet_texture(), and adds it to the prediction that the picture's planes hold. */
void add_texture(const Decoding *d);

int quantiser_step(int index);

#endif
