#include "bits.h"

enum { LONG_CHECK_FROM = 1024 };

bool is_exhausted(const Bits *bits) { return bits->position / 8 >= bits->bytes.size; }

int64_t read_wide(Bits *bits, int n) {
    int64_t value = 0;
    for (; n > 0; n--, bits->position++) {
        require(!is_exhausted(bits), bits->overrun);
        value = 2 * value + (bits->bytes.data[bits->position / 8] >> (7 - bits->position % 8) & 1);
    }
    return value;
}

int read_bits(Bits *bits, int n) { return (int)read_wide(bits, n); }

int64_t read_golomb(Bits *bits, int k) {
    int zeros = 0;
    while (!read_bits(bits, 1))
        require(++zeros <= 40, "golomb-length");
    return ((int64_t)1 << (zeros + k)) + read_wide(bits, zeros + k) - (1 << k);
}

int64_t read_signed_golomb(Bits *bits) {
    int64_t code = read_golomb(bits, 0);
    return code & 1 ? (code + 1) / 2 : -code / 2;
}

void read_alignment(Bits *bits) { require(read_bits(bits, (int)(-bits->position & 7)) == 0, "zero-bits"); }

Bytes read_bytes(Bits *bits, size_t size) {
    size_t offset = (size_t)(bits->position / 8);
    require(size <= bits->bytes.size - offset, bits->overrun);
    bits->position += (uint64_t)size * 8;
    return (Bytes){bits->bytes.data + offset, size};
}

uint32_t read_check(Bits *bits, size_t checked_size) {
    return (uint32_t)read_wide(bits, checked_size < LONG_CHECK_FROM ? 16 : 32);
}

static uint32_t crc16(Bytes bytes) {
    uint32_t crc = 0xFFFF;
    for (size_t i = 0; i < bytes.size; i++) {
        crc ^= (uint32_t)bytes.data[i] << 8;
        for (int bit = 0; bit < 8; bit++)
            crc = (crc << 1 ^ (crc & 0x8000 ? 0x1021 : 0)) & 0xFFFF;
    }
    return crc;
}

static uint32_t crc32(Bytes bytes) {
    const uint32_t reflected_polynomial = 0xEDB88320;
    uint32_t crc = 0xFFFFFFFF;
    for (size_t i = 0; i < bytes.size; i++) {
        crc ^= bytes.data[i];
        for (int bit = 0; bit < 8; bit++)
            crc = crc >> 1 ^ (crc & 1 ? reflected_polynomial : 0);
    }
    return ~crc;
}

uint32_t check_of(Bytes bytes) { return bytes.size < LONG_CHECK_FROM ? crc16(bytes) : crc32(bytes); }
