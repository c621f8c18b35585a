/* Reads the stream's file and writes the frames' file. */
#include "options.h"
#include "segment.h"

#include <errno.h>
#include <string.h>

static void require_io(bool succeeded, const char *path) {
    if (!succeeded) {
        blame(path);
        fail(BAD_INPUT, "%s", strerror(errno));
    }
}

static uint8_t *read_file(const char *path, size_t *size) {
    FILE *file = fopen(path, "rb");
    require_io(file != NULL, path);
    LIST(uint8_t) bytes = {0};
    for (int byte; (byte = getc(file)) != EOF;)
        APPEND(bytes, (uint8_t)byte);
    require_io(!ferror(file), path);
    fclose(file);
    *size = (size_t)bytes.count;
    return bytes.items;
}

static void copy_to(FILE *source, const char *path) {
    static char buffer[1 << 16];
    rewind(source);
    FILE *file = fopen(path, "wb");
    require_io(file != NULL, path);
    for (size_t size; (size = fread(buffer, 1, sizeof buffer, source)) > 0;)
        require_io(fwrite(buffer, 1, size, file) == size, path);
    require_io(!ferror(source) && fclose(file) == 0, path);
}

int main(int count, char **arguments) {
    Options options = parse_options(count, arguments);
    blame(options.input);
    size_t size;
    uint8_t *data = read_file(options.input, &size);
    Stream stream = read_stream((Bytes){data, size});
    resolve_selection(&options.selection, &stream);

    /* The output is not touched until all frames are decoded, so a refused stream leaves nothing half written. */
    FILE *frames = tmpfile();
    require_io(frames != NULL, "temporary file");
    for (int i = 0; i < stream.segments.count; i++) {
        decode_segment(&stream.header, &stream.segments.items[i], &options.selection, frames);
        require_io(fflush(frames) == 0 && !ferror(frames), "temporary file");
    }
    copy_to(frames, options.output);

    fclose(frames);
    free_stream(&stream);
    free(options.selection.named.items);
    free(data);
    return 0;
}
