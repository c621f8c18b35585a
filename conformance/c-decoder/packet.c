/* A packet's table: its pictures, its objects and the sizes of their chunks. */
#include "stream.h"

typedef struct {
    int id, object;
} Listing;

static Rect read_canvas(Bits *bits, const Header *header) {
    Rect canvas = {0, 0, header->width, header->height};
    if (!read_bits(bits, 1)) /* canvas_flag */
        return canvas;
    canvas.width = read_bits(bits, 14) + 1;
    canvas.height = read_bits(bits, 14) + 1;
    int64_t x = read_signed_golomb(bits);
    int64_t y = read_signed_golomb(bits);
    require(llabs(x) <= 32768 && llabs(y) <= 32768, "canvas-position");
    require(!(x & sub_x(header, 1)) && !(y & sub_y(header, 1)), "canvas-alignment");
    require(canvas.width * canvas.height <= header->level.max_area, "level-canvas");
    canvas.x = (int)x;
    canvas.y = (int)y;
    return canvas;
}

static void read_held_layers(Bits *bits, const Header *header, bool partial, ObjectHeader *object) {
    require(partial || is_at_or_below(header->coded_top, header->kept_top), "whole-packet");
    bool all_kept = !partial || read_bits(bits, 1), any = false;
    for (int t = 0; t <= header->kept_top.temporal; t++)
        for (int s = 0; s <= header->kept_top.spatial; s++)
            for (int q = 0; q <= header->kept_top.quality; q++)
                if (all_kept || read_bits(bits, 1)) {
                    object->held[s][t][q] = any = true;
                    object->held_top = max_layer(object->held_top, (Layer){s, t, q});
                }
    require(any, "held-layers");
}

static ObjectHeader read_object_header(Bits *bits, const Header *header, int id, bool partial) {
    ObjectHeader object = {.id = id, .canvas = read_canvas(bits, header)};
    int64_t tools = read_bits(bits, 1) ? read_golomb(bits, 3) : header->tools;
    require((tools & ~(int64_t)header->tools) == 0, "object-tools");
    object.tools = (int)tools;
    int64_t depth = read_signed_golomb(bits);
    require(llabs(depth) <= 1 << 30, "object-depth");
    object.depth = (int)depth;
    object.group_size_log2 = read_bits(bits, 3);
    require(object.group_size_log2 >= header->coded_top.temporal && object.group_size_log2 <= MAX_GROUP_SIZE_LOG2, "group-size");
    read_held_layers(bits, header, partial, &object);
    return object;
}

static int by_id(const void *a, const void *b) { return ((const Listing *)a)->id - ((const Listing *)b)->id; }

static void read_listed(Bits *bits, const Header *header, Segment *segment, Packet *packet, bool partial) {
    LIST(Listing) listed = {0};
    int earlier = segment->known.count;
    for (int i = 0; i < earlier; i++)
        if (read_bits(bits, 1)) /* object_present_flag */
            APPEND(listed, ((Listing){segment->known.items[i].id, i}));
    for (int64_t remaining = read_golomb(bits, 0), id = -1; remaining > 0; remaining--) {
        id += read_golomb(bits, 0) + 1;
        require(id <= MAX_OBJECT_ID, "object-id");
        for (int i = 0; i < earlier; i++)
            require(segment->known.items[i].id != id, "object-once");
        require(segment->known.count < header->level.max_objects, "level-objects");
        APPEND(listed, ((Listing){(int)id, segment->known.count}));
        APPEND(segment->known, read_object_header(bits, header, (int)id, partial));
    }
    if (listed.count > 0)
        qsort(listed.items, (size_t)listed.count, sizeof(Listing), by_id);
    for (int i = 0; i < listed.count; i++)
        APPEND(packet->listed, listed.items[i].object);
    free(listed.items);
}

static void read_chunk_size(Bits *bits, const Segment *segment, Packet *packet, int object, ChunkKind kind, Layer layer) {
    if (!segment->known.items[object].held[layer.spatial][layer.temporal][layer.quality] || !read_bits(bits, 1))
        return;
    int64_t size = read_golomb(bits, 4) + 1;
    require(size <= 1 << 30, "chunk-size");
    APPEND(packet->chunks, ((Chunk){object, kind, layer, 0, {NULL, (size_t)size}}));
}

static void read_chunk_sizes(Bits *bits, const Header *header, const Segment *segment, Packet *packet) {
    bool has_pictures[MAX_TEMPORAL] = {false};
    for (int position = packet->start; position < packet->end; position++)
        has_pictures[temporal_layer(header, position)] = true;
    for (int i = 0; i < packet->listed.count; i++) {
        int object = packet->listed.items[i];
        for (int t = 0; t <= header->coded_top.temporal; t++) {
            if (!has_pictures[t])
                continue;
            read_chunk_size(bits, segment, packet, object, MOTION_CHUNK, (Layer){0, t, 0});
            if (segment->known.items[object].tools & (TOOL_SHAPE | TOOL_ALPHA))
                read_chunk_size(bits, segment, packet, object, SHAPE_CHUNK, (Layer){0, t, 0});
            for (int s = 0; s <= header->coded_top.spatial && header->layout != LAYOUT_MASKS; s++)
                for (int q = 0; q <= header->coded_top.quality; q++)
                    read_chunk_size(bits, segment, packet, object, TEXTURE_CHUNK, (Layer){s, t, q});
        }
    }
}

Packet *read_table(Bits *bits, Stream *stream, bool starts_segment) {
    if (starts_segment) {
        require(read_golomb(bits, 0) == stream->total_pictures, "picture-order");
        APPEND(stream->segments, (Segment){.first_picture = stream->total_pictures});
    }
    require(stream->segments.count > 0, "segment-first");
    Segment *segment = &stream->segments.items[stream->segments.count - 1];
    int64_t picture_count = read_golomb(bits, starts_segment ? 5 : 0) + 1;
    require(segment->length + picture_count <= MAX_SEGMENT_LENGTH, "segment-length");
    Packet packet = {.start = segment->length, .end = segment->length + (int)picture_count};
    segment->length = packet.end;
    stream->total_pictures += picture_count;

    bool partial = read_bits(bits, 1);
    int64_t source_objects = 0;
    if (partial) {
        read_wide(bits, starts_segment ? 32 : 16); /* fingerprint */
        source_objects = read_golomb(bits, 0);
        packet.is_enhancement = read_bits(bits, 1);
    }
    read_listed(bits, &stream->header, segment, &packet, partial);
    require(!partial || (source_objects >= packet.listed.count && source_objects <= 65536), "source-objects");
    read_chunk_sizes(bits, &stream->header, segment, &packet);
    read_alignment(bits);
    APPEND(segment->packets, packet);
    return &segment->packets.items[segment->packets.count - 1];
}
