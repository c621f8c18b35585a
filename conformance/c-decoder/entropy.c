#include "entropy.h"

#include "tables.h"

static const struct {
    const int32_t *table;
    int count, learning_shift;
} models[MODEL_COUNT] = {
    [HEADER_MODEL] = {header_weights, HEADER_WEIGHTS, -2},
    [BLOCK_MODEL] = {block_weights, BLOCK_WEIGHTS, 1},
    [SHAPE_MODEL] = {shape_weights, SHAPE_WEIGHTS, 2},
    [TEXTURE_MODEL] = {texture_weights, TEXTURE_WEIGHTS, 3},
};

static void take_byte(Coder *coder) {
    coder->value <<= 8;
    if (coder->rest.size > 0) {
        coder->value |= *coder->rest.data++;
        coder->rest.size--;
    }
}

void start_chunk(Coder *coder, Bytes payload) {
    coder->rest = payload;
    coder->range = 0xFFFFFFFF;
    coder->value = 0;
    for (int i = 0; i < 4; i++)
        take_byte(coder);
}

void free_coder(Coder *coder) {
    for (int model = 0; model < MODEL_COUNT; model++)
        free(coder->weights[model]);
}

Reader reader_of(Coder *coder, Model model) {
    if (!coder->weights[model]) {
        coder->weights[model] = allocate((size_t)models[model].count, sizeof(int32_t));
        for (int i = 0; i < models[model].count; i++)
            coder->weights[model][i] = models[model].table[i] * 16384;
    }
    return (Reader){coder, coder->weights[model], models[model].learning_shift};
}

static int decode_bit(Coder *coder, int probability) {
    uint32_t upper = (coder->range >> 16) * (uint32_t)probability, split = coder->range - upper;
    int bit = coder->value >= split;
    if (bit)
        coder->value -= split;
    for (coder->range = bit ? upper : split; coder->range < 1u << 24; coder->range <<= 8)
        take_byte(coder);
    return bit;
}

static int probability_of(int log_odds) {
    int knot = abs(log_odds) >> 4, part = abs(log_odds) & 15;
    int unlikely = (logistic[knot] * (16 - part) + logistic[knot + 1] * part + 8) >> 4;
    return log_odds < 0 ? unlikely : 65536 - unlikely;
}

int decide(Reader reader, const int *contexts, int count) {
    int32_t sum = 0;
    for (int i = 0; i < count; i++)
        sum = wrapping_add(sum, reader.weights[contexts[i]]);
    int probability = probability_of(clip3(-767, 767, sum >> 14));
    int bit = decode_bit(reader.coder, probability);
    int change = round2(((bit << 16) - probability) * 16, reader.learning_shift + 4);
    for (int i = 0; i < count; i++)
        reader.weights[contexts[i]] = wrapping_add(reader.weights[contexts[i]], change);
    return bit;
}

int read_literal(Reader reader, int n) {
    int value = 0;
    for (int i = 0; i < n; i++)
        value = 2 * value + decode_bit(reader.coder, 32768);
    return value;
}

int read_choice(Reader reader, int most, int context) {
    int value = 0;
    while (value < most && FLAG(reader, context + value))
        value++;
    return value;
}

int read_unsigned(Reader reader, int context) {
    int n = 0;
    while (n < 20 && FLAG(reader, context + min(n, 15)))
        n++;
    return (1 << n) - 1 + read_literal(reader, n);
}

int with_sign(Reader reader, int magnitude) { return magnitude != 0 && read_literal(reader, 1) ? -magnitude : magnitude; }

int read_signed(Reader reader, int context) { return with_sign(reader, read_unsigned(reader, context)); }
