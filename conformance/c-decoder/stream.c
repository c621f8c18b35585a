/* The framing of parts. */
#include "stream.h"

#include <string.h>

enum { LONG_CONTINUATION = 0x80, SEGMENT_PART = 0x81, END_PART = 0x82, FIRST_OPTIONAL_PART = 0xC0, INDEX_PART = 0xC1 };

static size_t read_part_size(Bits *file) {
    size_t size = 0;
    for (int i = 0, more = 1; more; i++) {
        require(i < 4, "part-size");
        more = read_bits(file, 1);
        size |= (size_t)read_bits(file, 7) << (7 * i);
    }
    require(size <= 1 << 24, "part-size");
    return size;
}

static size_t offset_of(const Bits *file) { return (size_t)(file->position / 8); }

/* Reads the body and the check of the part that begins at the given offset. */
static Bits read_body(Bits *file, size_t start, size_t size, uint32_t check_mask) {
    Bits body = {read_bytes(file, size), 0, "part-fields"};
    Bytes checked = {file->bytes.data + start, offset_of(file) - start};
    require(read_check(file, checked.size) == (check_of(checked) ^ check_mask), "part-crc");
    return body;
}

static Header read_header(Bits *file) {
    require(file->bytes.size >= 3 && memcmp(read_bytes(file, 3).data, "\x4F\x56\x43", 3) == 0, "magic");
    int version = read_bits(file, 8);
    refuse_reserved(version != 1, "format_version", version);
    Bits body = read_body(file, 0, read_part_size(file), 0);
    Header header = read_header_body(&body);
    require(is_exhausted(&body), "part-fields");
    return header;
}

static void read_packet(Bits *file, Bits *body, Stream *stream, bool starts_segment) {
    Packet *packet = read_table(body, stream, starts_segment);
    require(is_exhausted(body), "part-fields");
    Chunk *chunks = packet->chunks.items;
    for (int i = 0; i < packet->chunks.count; i++)
        chunks[i].check = read_check(file, chunks[i].payload.size);
    for (int i = 0; i < packet->chunks.count; i++)
        chunks[i].payload = read_bytes(file, chunks[i].payload.size);
}

static void read_end_body(Bits *body, const Stream *stream, size_t index_size, size_t whole_size) {
    require(read_golomb(body, 7) == stream->total_pictures, "total-pictures");
    require(read_golomb(body, 0) == (int64_t)index_size, "index-size");
    read_alignment(body);
    size_t end_size = (size_t)read_bits(body, 8);
    require(is_exhausted(body), "part-fields");
    require(end_size == body->bytes.size && whole_size == end_size + 4, "end-size");
}

Stream read_stream(Bytes bytes) {
    Bits file = {bytes, 0, "end-marker"};
    Stream stream = {.header = read_header(&file)};
    size_t index_size = 0;
    for (;;) {
        size_t start = offset_of(&file);
        int type = read_bits(&file, 8);
        if (type == SEGMENT_PART)
            require(read_bits(&file, 8) == 0x5A, "segment-sync");
        size_t size = type < LONG_CONTINUATION ? (size_t)type : read_part_size(&file);
        bool continues = type <= LONG_CONTINUATION && stream.segments.count > 0;
        int position = continues ? stream.segments.items[stream.segments.count - 1].length : 0;
        Bits body = read_body(&file, start, size, (uint32_t)position);
        size_t whole_size = offset_of(&file) - start;
        if (type == END_PART) {
            read_end_body(&body, &stream, index_size, whole_size);
            require(is_exhausted(&file), "end-last");
            return stream;
        }
        refuse_reserved(type > END_PART && type < FIRST_OPTIONAL_PART, "part_type", type);
        if (type <= SEGMENT_PART)
            read_packet(&file, &body, &stream, type == SEGMENT_PART);
        index_size = type == INDEX_PART ? whole_size : 0;
    }
}

void free_stream(Stream *stream) {
    for (int s = 0; s < stream->segments.count; s++) {
        Segment *segment = &stream->segments.items[s];
        for (int i = 0; i < segment->packets.count; i++) {
            free(segment->packets.items[i].listed.items);
            free(segment->packets.items[i].chunks.items);
        }
        free(segment->packets.items);
        free(segment->known.items);
    }
    free(stream->segments.items);
}
