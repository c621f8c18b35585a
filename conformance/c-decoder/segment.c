#include "segment.h"

#include "frame.h"

typedef LIST(int) Order;

/* An object's progress through the segment. */
typedef struct {
    Object object;
    bool is_chosen;
    LayerState *layers;
    LIST(Picture *) pictures;
    /* Whether the present packet lists it, and how much of that packet's coding order has been visited. */
    bool is_listed;
    int visited;
} Track;

typedef struct {
    const Header *stream;
    const Packet *packet;
    int reduction, track_count;
    /* In the order of the segment's known objects, and from back to front. */
    Track *tracks, **painting_order;
    /* The present packet's coding order for each group_size_log2. */
    Order orders[MAX_GROUP_SIZE_LOG2 + 1];
    int64_t box_areas[MAX_SEGMENT_LENGTH];
} Scene;

static int group_size(const Track *track) { return 1 << track->object.header->group_size_log2; }
static int span(int position, int group) { return position % group == 0 ? group : position & -position; }

static void visit(Order *order, const Packet *packet, int position) {
    if (position >= packet->start && position < packet->end)
        APPEND(*order, position);
}

static void halve(Order *order, const Packet *packet, int low, int high) {
    if (high - low > 1) {
        int middle = (low + high) >> 1;
        visit(order, packet, middle);
        halve(order, packet, low, middle);
        halve(order, packet, middle, high);
    }
}

static void list_coding_order(Order *order, const Packet *packet, int group) {
    order->count = 0;
    for (int key = packet->start & -group; key - group + 1 < packet->end; key += group) {
        visit(order, packet, key);
        halve(order, packet, key - group, key);
    }
}

/* Null if the object is absent there. */
static const Picture *find_picture(const Track *track, int position) {
    for (int i = 0; i < track->pictures.count; i++)
        if (track->pictures.items[i]->position == position)
            return track->pictures.items[i];
    return NULL;
}

static void decode_position(Scene *scene, Track *track, int position) {
    int group = group_size(track), own_span = span(position, group), past = position - own_span;
    const Picture *first = find_picture(track, past), *second = NULL;
    if (own_span < group && position + own_span < scene->packet->end)
        second = find_picture(track, position + own_span);
    else if (past > 0)
        second = find_picture(track, past - span(past, group));
    const Picture *references[2] = {first ? first : second, first ? second : NULL};
    LayerState *state = &track->layers[temporal_layer(scene->stream, position)];
    Picture *picture = decode_picture(&track->object, state, position, references, &scene->box_areas[position]);
    if (picture)
        APPEND(track->pictures, picture);
}

static bool has_position(const Track *track, int position) {
    return temporal_layer(track->object.stream, position) <= track->object.top.temporal;
}

/* Goes on through the coding order until it has passed this position. */
static void decode_up_to(Scene *scene, Track *track, int position) {
    const Order *order = &scene->orders[track->object.header->group_size_log2];
    int needed = 0;
    while (order->items[needed] != position)
        needed++;
    for (; track->visited <= needed; track->visited++)
        if (has_position(track, order->items[track->visited]))
            decode_position(scene, track, order->items[track->visited]);
}

/* Frees the pictures that are neither referred to nor shown after this position. */
static void drop_pictures(Track *track, int position) {
    int group = group_size(track), kept = 0;
    for (int i = 0; i < track->pictures.count; i++) {
        Picture *picture = track->pictures.items[i];
        int own_span = span(picture->position, group);
        if (picture->position + (own_span == group ? 2 * group : own_span - 1) > position)
            track->pictures.items[kept++] = picture;
        else
            free_picture(picture);
    }
    track->pictures.count = kept;
}

static void output_frame(const Scene *scene, int position, FILE *output) {
    Frame frame = new_frame(scene->stream, scene->reduction);
    for (int i = 0; i < scene->track_count; i++) {
        const Track *track = scene->painting_order[i];
        int shown = position;
        while (!has_position(track, shown))
            shown--;
        const Picture *picture = find_picture(track, shown);
        if (picture)
            paint_picture(&frame, &track->object, picture);
    }
    write_frame(&frame, output);
    free_frame(&frame);
}

static Coder *coder_of(const Track *track, ChunkKind kind, Layer layer) {
    LayerState *state = &track->layers[layer.temporal];
    if (kind == TEXTURE_CHUNK)
        return &state->texture[layer.spatial][layer.quality];
    return kind == MOTION_CHUNK ? &state->motion : &state->shape;
}

static void for_each_coder(const Track *track, void (*action)(Coder *)) {
    Layer top = track->object.top;
    for (int t = 0; t <= top.temporal; t++) {
        action(&track->layers[t].motion);
        action(&track->layers[t].shape);
        for (int s = 0; s <= top.spatial; s++)
            for (int q = 0; q <= top.quality; q++)
                action(&track->layers[t].texture[s][q]);
    }
}

static void start_empty_chunk(Coder *coder) { start_chunk(coder, (Bytes){NULL, 0}); }

static void require_base_layers(const Object *object) {
    for (int s = 0; s <= object->top.spatial; s++)
        for (int t = 0; t <= object->top.temporal; t++)
            for (int q = 0; q <= object->top.quality; q++)
                require(object->header->held[s][t][q], "base-layers");
}

static void start_packet(Scene *scene, const Packet *packet) {
    require(!packet->is_enhancement, "base-layers");
    scene->packet = packet;
    for (int log2 = 0; log2 <= MAX_GROUP_SIZE_LOG2; log2++)
        list_coding_order(&scene->orders[log2], packet, 1 << log2);
    for (int i = 0; i < scene->track_count; i++)
        scene->tracks[i].is_listed = false;
    for (int i = 0; i < packet->listed.count; i++) {
        Track *track = &scene->tracks[packet->listed.items[i]];
        track->is_listed = true;
        track->visited = 0;
        if (track->is_chosen) {
            require_base_layers(&track->object);
            for_each_coder(track, start_empty_chunk);
        }
    }
    for (int i = 0; i < packet->chunks.count; i++) {
        const Chunk *chunk = &packet->chunks.items[i];
        const Track *track = &scene->tracks[chunk->object];
        if (track->is_chosen && is_at_or_below(chunk->layer, track->object.top)) {
            require(check_of(chunk->payload) == chunk->check, "chunk-crc");
            start_chunk(coder_of(track, chunk->kind, chunk->layer), chunk->payload);
        }
    }
}

static int back_to_front(const void *a, const void *b) {
    const ObjectHeader *first = (*(Track *const *)a)->object.header, *second = (*(Track *const *)b)->object.header;
    return first->depth != second->depth ? (first->depth < second->depth ? -1 : 1) : first->id - second->id;
}

static void start_track(Track *track, const Scene *scene, const ObjectHeader *header, const Selection *selection) {
    Object *object = &track->object;
    *object = (Object){scene->stream, header, .reduction = scene->reduction};
    object->plane_count = scene->stream->color_planes + has_tool(object, TOOL_ALPHA);
    object->smallest = has_tool(object, TOOL_DRIFT_FREE) ? scene->stream->coded_top.spatial : scene->reduction;
    track->is_chosen = choose_object(selection, header, &object->top);
    track->layers = allocate((size_t)object->top.temporal + 1, sizeof(LayerState));
    for (int t = 0; t <= object->top.temporal; t++)
        track->layers[t].last_step[0] = 80;
}

static void start_scene(Scene *scene, const Segment *segment, const Selection *selection) {
    scene->reduction = scene->stream->coded_top.spatial - selection->output_top.spatial;
    scene->track_count = segment->known.count;
    scene->tracks = allocate((size_t)scene->track_count, sizeof(Track));
    scene->painting_order = allocate((size_t)scene->track_count, sizeof(Track *));
    for (int i = 0; i < scene->track_count; i++) {
        start_track(&scene->tracks[i], scene, &segment->known.items[i], selection);
        scene->painting_order[i] = &scene->tracks[i];
    }
    qsort(scene->painting_order, (size_t)scene->track_count, sizeof(Track *), back_to_front);
}

static void free_scene(Scene *scene) {
    for (int i = 0; i < scene->track_count; i++) {
        Track *track = &scene->tracks[i];
        drop_pictures(track, INT32_MAX);
        for_each_coder(track, free_coder);
        free(track->pictures.items);
        free(track->layers);
    }
    for (int log2 = 0; log2 <= MAX_GROUP_SIZE_LOG2; log2++)
        free(scene->orders[log2].items);
    free(scene->tracks);
    free(scene->painting_order);
}

void decode_segment(const Header *stream, const Segment *segment, const Selection *selection, FILE *output) {
    int64_t first = segment->first_picture;
    if (first + segment->length <= selection->first_picture)
        return;
    Scene scene = {.stream = stream};
    start_scene(&scene, segment, selection);
    int frame_spacing = 1 << (stream->coded_top.temporal - selection->output_top.temporal), next_packet = 0;
    for (int position = 0; position < segment->length && first + position < selection->end_picture; position++) {
        if (position == 0 || position == scene.packet->end)
            start_packet(&scene, &segment->packets.items[next_packet++]);
        for (int i = 0; i < scene.track_count; i++) {
            Track *track = &scene.tracks[i];
            if (track->is_chosen && track->is_listed && has_position(track, position))
                decode_up_to(&scene, track, position);
        }
        if (first + position >= selection->first_picture && (first + position) % frame_spacing == 0)
            output_frame(&scene, position, output);
        for (int i = 0; i < scene.track_count; i++)
            drop_pictures(&scene.tracks[i], position);
    }
    free_scene(&scene);
}
