/* The selection of container.md. */
#ifndef SELECTION_H
#define SELECTION_H

#include "stream.h"

/* A number that a ceiling leaves open. */
enum { OPEN = -1 };

typedef struct {
    int id;
    bool in_list;
    Layer ceiling;
} NamedObject;

typedef struct {
    Layer common;
    LIST(NamedObject) named;
    bool has_list, has_range;
    int64_t first_picture, end_picture;
    /* Set by resolve_selection. */
    Layer output_top;
} Selection;

Selection select_everything(void);

/* Finds or adds the entry of an id. */
NamedObject *name_object(Selection *selection, int id);

/* Fills in the open numbers, and fails if the selection asks for what the stream lacks. */
void resolve_selection(Selection *selection, const Stream *stream);

/* Gives the object's Top, if it is chosen. */
bool choose_object(const Selection *selection, const ObjectHeader *object, Layer *top);

#endif
