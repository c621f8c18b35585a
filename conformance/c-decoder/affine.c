#include "affine.h"

#include "header_contexts.h"

enum { PREDICTED_MODEL, NO_MOTION, TRANSLATION, AFFINE_MAP };

Vector displacement_at(const Affine *model, int x, int y) {
    int dx = x - model->centre.x, dy = y - model->centre.y;
    return clip_vector(model->translation.x + round2(model->slopes[0] * dx + model->slopes[1] * dy, 10),
                       model->translation.y + round2(model->slopes[2] * dx + model->slopes[3] * dy, 10));
}

Affine read_affine_model(Reader reader, int r, Rect bounds, int distance, const Link *source) {
    Affine model = {.centre = {bounds.x + (bounds.width >> 1), bounds.y + (bounds.height >> 1)}};
    int shift = max(0, 11 - floor_log2(max(bounds.width, bounds.height))), limit = 8191 >> shift;
    int kind = read_choice(reader, 3, MODEL_KIND + 3 * r);

    if (source && kind != NO_MOTION) {
        Vector known = displacement_at(&source->model, model.centre.x, model.centre.y);
        model.translation = scale_vector(known, distance, source->distance);
    }
    if (kind >= TRANSLATION) {
        model.translation.x += read_signed(reader, MODEL_TRANSLATION + 16 * r);
        model.translation.y += read_signed(reader, MODEL_TRANSLATION + 16 * r);
        require(abs(model.translation.x) <= 32767 && abs(model.translation.y) <= 32767, "model-range");
    }
    if (kind == NO_MOTION || kind == TRANSLATION)
        return model;
    for (int i = 0; i < 4; i++) {
        int slope = 0;
        if (source)
            slope = clip3(-limit, limit, scale(source->model.slopes[i], distance, shift_left(source->distance, shift)));
        if (kind == AFFINE_MAP)
            slope += read_signed(reader, MODEL_SLOPE + 16 * r);
        require(abs(slope) <= limit, "model-range");
        model.slopes[i] = shift_left(slope, shift);
    }
    return model;
}
