/* The constants of pictures.md: where each element's weights begin in the model header-weights. */
#ifndef HEADER_CONTEXTS_H
#define HEADER_CONTEXTS_H

enum {
    PRESENT = 0, INTRA = 3, MODEL_KIND = 4, MODEL_TRANSLATION = 10, MODEL_SLOPE = 42, OPAQUE = 74, TOOL = 76,
    KEEPS_HIDDEN = 80, PARAMETRIC_SOURCES = 81, STEP_INDEX = 83, HAS_REGION_STEPS = 115, REGION_STEP = 116,
    BIT_PLANES = 148, FILTER_STRENGTH = 228, FILTER_KIND = 284, HAS_CORRECTION = 287
};

#endif
