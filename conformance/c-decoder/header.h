/* The stream's header of container.md, and what conventions.md derives from it. */
#ifndef HEADER_H
#define HEADER_H

#include "bits.h"

enum { MAX_SPATIAL = 4, MAX_TEMPORAL = 6, MAX_QUALITY = 4, MAX_PLANES = 4 };
enum { TOOL_SHAPE = 1, TOOL_LOSSLESS = 2, TOOL_DRIFT_FREE = 4, TOOL_ALPHA = 8, CORE_TOOLS = 15 };
typedef enum { LAYOUT_420, LAYOUT_422, LAYOUT_444, LAYOUT_RGB, LAYOUT_GRAY, LAYOUT_MASKS } PixelLayout;

typedef struct {
    int spatial, temporal, quality;
} Layer;

typedef struct {
    int max_area, max_objects, max_box_area;
} Level;

typedef struct {
    Level level;
    int tools, width, height, bit_depth, color_planes;
    PixelLayout layout;
    bool has_alpha, full_range;
    Layer coded_top, kept_top;
} Header;

Header read_header_body(Bits *bits);

/* The temporal layer of a position in a segment. */
int temporal_layer(const Header *header, int position);

static inline bool is_at_or_below(Layer a, Layer b) {
    return a.spatial <= b.spatial && a.temporal <= b.temporal && a.quality <= b.quality;
}

static inline Layer min_layer(Layer a, Layer b) {
    return (Layer){min(a.spatial, b.spatial), min(a.temporal, b.temporal), min(a.quality, b.quality)};
}

static inline Layer max_layer(Layer a, Layer b) {
    return (Layer){max(a.spatial, b.spatial), max(a.temporal, b.temporal), max(a.quality, b.quality)};
}

static inline bool is_chroma(const Header *header, int p) { return header->color_planes == 3 && (p == 1 || p == 2); }
static inline int sub_x(const Header *header, int p) { return is_chroma(header, p) && header->layout <= LAYOUT_422; }
static inline int sub_y(const Header *header, int p) { return is_chroma(header, p) && header->layout == LAYOUT_420; }

static inline int extra_bits(const Header *header, int p) {
    return 14 - header->bit_depth - (is_chroma(header, p) && header->layout == LAYOUT_RGB);
}

#endif
