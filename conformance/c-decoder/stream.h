/* The parts, packets and chunks of container.md. Payloads point into the caller's bytes. */
#ifndef STREAM_H
#define STREAM_H

#include "header.h"

enum { MAX_SEGMENT_LENGTH = 1024, MAX_GROUP_SIZE_LOG2 = 5, MAX_OBJECT_ID = 65535 };

typedef struct {
    int id, tools, depth, group_size_log2;
    Rect canvas;
    bool held[MAX_SPATIAL][MAX_TEMPORAL][MAX_QUALITY];
    Layer held_top;
} ObjectHeader;

typedef enum { MOTION_CHUNK, SHAPE_CHUNK, TEXTURE_CHUNK } ChunkKind;

typedef struct {
    /* An index into the segment's known objects. */
    int object;
    ChunkKind kind;
    Layer layer;
    uint32_t check;
    Bytes payload;
} Chunk;

typedef struct {
    /* Its positions in the segment, without the end. */
    int start, end;
    bool is_enhancement;
    /* Indices into the segment's known objects. */
    LIST(int) listed;
    /* Only those that are not empty. */
    LIST(Chunk) chunks;
} Packet;

typedef struct {
    int64_t first_picture;
    int length;
    LIST(ObjectHeader) known;
    LIST(Packet) packets;
} Segment;

typedef struct {
    Header header;
    LIST(Segment) segments;
    int64_t total_pictures;
} Stream;

/* Tests every constraint of the container but those that depend on a selection or on the contents of chunks and messages. */
Stream read_stream(Bytes bytes);
void free_stream(Stream *stream);

/* Appends a packet, whose chunks have only their sizes so far. */
Packet *read_table(Bits *bits, Stream *stream, bool starts_segment);

#endif
