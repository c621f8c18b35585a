#include "header.h"

static const Level levels[] = {
    {1 << 17, 4096, 1 << 25},  {1 << 20, 4096, 1 << 26},  {1 << 22, 8192, 1 << 27},
    {1 << 24, 16384, 1 << 28}, {1 << 26, 65536, 1 << 29}, {1 << 28, 65536, 1 << 30},
};

static void read_capabilities(Bits *bits, Header *header) {
    int profile = read_bits(bits, 3);
    refuse_reserved(profile > 1, "profile", profile);
    int level = read_bits(bits, 4);
    refuse_reserved(level < 1 || level > 6, "level", level);
    int64_t features = read_golomb(bits, 0);
    refuse_reserved(features != 0, "feature_flags", features);
    int64_t tools = read_golomb(bits, 3);
    refuse_reserved(tools > 255, "stream_tools", tools);
    require(profile == (tools > CORE_TOOLS), "profile-tools");
    if (profile != 0)
        fail(UNSUPPORTED, "the stream has the Extended profile, and this decoder only Core");
    header->level = levels[level - 1];
    header->tools = (int)tools;
}

static void read_format(Bits *bits, Header *header) {
    header->width = read_bits(bits, 14) + 1;
    header->height = read_bits(bits, 14) + 1;
    require(header->width * header->height <= header->level.max_area, "level-area");
    int layout = read_bits(bits, 3);
    refuse_reserved(layout > LAYOUT_MASKS, "pixel_layout", layout);
    header->layout = (PixelLayout)layout;
    header->color_planes = layout == LAYOUT_MASKS ? 0 : layout == LAYOUT_GRAY ? 1 : 3;
    int depth = read_bits(bits, 4);
    refuse_reserved(depth != 0 && depth != 2 && depth != 4, "bit_depth_minus_8", depth);
    header->bit_depth = depth + 8;
    header->has_alpha = read_bits(bits, 1);
    require(layout != LAYOUT_MASKS || !(header->has_alpha || header->tools & TOOL_ALPHA), "masks-alpha");
}

static void skip_ratio(Bits *bits, int least) {
    for (int i = 0; i < 2; i++) {
        int64_t term = read_golomb(bits, 0);
        require(term >= least && term <= INT32_MAX, "ratio-range");
    }
}

/* Of these fields, only color_range affects a sample. */
static void read_presentation(Bits *bits, Header *header) {
    read_bits(bits, 2);           /* field_order */
    if (read_bits(bits, 4) == 15) /* frame_rate_code */
        skip_ratio(bits, 1);
    if (!read_bits(bits, 1)) /* square_pixels_flag */
        skip_ratio(bits, 0);
    int range = read_bits(bits, 2);
    refuse_reserved(range == 3, "color_range", range);
    header->full_range = range == 2;
    int siting = read_bits(bits, 3);
    refuse_reserved(siting > 2, "chroma_siting", siting);
    if (read_bits(bits, 1)) /* color_codes_flag */
        read_bits(bits, 24);
}

static Layer read_layer(Bits *bits) {
    Layer layer;
    layer.spatial = read_bits(bits, 2);
    layer.temporal = read_bits(bits, 3);
    layer.quality = read_bits(bits, 2);
    return layer;
}

Header read_header_body(Bits *bits) {
    Header header;
    read_capabilities(bits, &header);
    read_format(bits, &header);
    read_presentation(bits, &header);
    header.kept_top = header.coded_top = read_layer(bits);
    require(header.coded_top.temporal < MAX_TEMPORAL, "temporal-layers");
    if (read_bits(bits, 1)) { /* extracted_flag */
        header.kept_top = read_layer(bits);
        require(is_at_or_below(header.kept_top, header.coded_top), "kept-layers");
        if (read_golomb(bits, 0) > 0) /* source_picture */
            read_wide(bits, 32);
    }
    read_alignment(bits);
    return header;
}

int temporal_layer(const Header *header, int position) {
    return position == 0 ? 0 : max(0, header->coded_top.temporal - floor_log2(position & -position));
}
