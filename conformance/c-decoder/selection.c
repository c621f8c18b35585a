#include "selection.h"

Selection select_everything(void) { return (Selection){.common = {OPEN, OPEN, OPEN}, .end_picture = INT64_MAX}; }

static NamedObject *find_named(const Selection *selection, int id) {
    for (int i = 0; i < selection->named.count; i++)
        if (selection->named.items[i].id == id)
            return &selection->named.items[i];
    return NULL;
}

NamedObject *name_object(Selection *selection, int id) {
    if (!find_named(selection, id))
        APPEND(selection->named, ((NamedObject){id, false, {OPEN, OPEN, OPEN}}));
    return find_named(selection, id);
}

static void close_ceiling(Layer *ceiling, Layer fallback, Layer kept) {
    if (ceiling->spatial == OPEN)
        ceiling->spatial = fallback.spatial;
    if (ceiling->temporal == OPEN)
        ceiling->temporal = fallback.temporal;
    if (ceiling->quality == OPEN)
        ceiling->quality = fallback.quality;
    if (!is_at_or_below(*ceiling, kept))
        fail(BAD_INPUT, "the highest layers are spatial %d, temporal %d and quality %d", kept.spatial, kept.temporal,
             kept.quality);
}

static bool has_object(const Stream *stream, int id) {
    for (int s = 0; s < stream->segments.count; s++)
        for (int i = 0; i < stream->segments.items[s].known.count; i++)
            if (stream->segments.items[s].known.items[i].id == id)
                return true;
    return false;
}

static void require_frame_in_range(const Selection *selection, const Stream *stream) {
    if (selection->first_picture >= stream->total_pictures)
        fail(BAD_INPUT, "there are only %lld pictures", (long long)stream->total_pictures);
    int spacing = 1 << (stream->header.coded_top.temporal - selection->output_top.temporal);
    int64_t first_frame = (selection->first_picture + spacing - 1) / spacing * spacing;
    if (first_frame >= selection->end_picture || first_frame >= stream->total_pictures)
        fail(BAD_INPUT, "the chosen temporal layers have no picture in that range");
}

void resolve_selection(Selection *selection, const Stream *stream) {
    Layer kept = stream->header.kept_top;
    close_ceiling(&selection->common, kept, kept);
    selection->output_top = selection->has_list ? (Layer){0, 0, 0} : selection->common;
    for (int i = 0; i < selection->named.count; i++) {
        NamedObject *named = &selection->named.items[i];
        if (!has_object(stream, named->id))
            fail(BAD_INPUT, "there is no object %d", named->id);
        close_ceiling(&named->ceiling, selection->common, kept);
        if (named->in_list || !selection->has_list)
            selection->output_top = max_layer(selection->output_top, named->ceiling);
    }
    if (selection->has_range)
        require_frame_in_range(selection, stream);
}

bool choose_object(const Selection *selection, const ObjectHeader *object, Layer *top) {
    const NamedObject *named = find_named(selection, object->id);
    *top = min_layer(named ? named->ceiling : selection->common, object->held_top);
    return !selection->has_list || (named && named->in_list);
}
