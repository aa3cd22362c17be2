/* Reads the file twice: first to measure it against the limits without unpacking it, then to draw it. */
#include <gif_lib.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "effects/support/image_store.h"

enum {
    SCREEN_PIXELS_MAX = 2048 * 2048,
    ALL_PIXELS_MAX = 128 * 1024 * 1024,
    /* Browsers show a frame of 0 or 10 ms for this long, and files are made to look right in them. */
    HURRIED_DELAY_MS = 100,
};

static const GraphicsControlBlock no_control = {.TransparentColor = NO_TRANSPARENT_COLOR};

struct reader {
    const uint8_t *data;
    size_t size, offset;
    struct error *error;
    struct image_store *store;
    GifFileType *gif;
    /* For the frame that comes next. */
    GraphicsControlBlock control;
    struct image_info info;
    uint64_t all_pixels;
    /* sRGB and alpha. `saved` is what DISPOSE_PREVIOUS goes back to. */
    uint8_t (*screen)[4], (*saved)[4];
    uint16_t linear[256];
    GifPixelType line[IMAGE_SIDE_MAX];
};

static int on_read(GifFileType *gif, GifByteType *out, int wanted)
{
    struct reader *reader = gif->UserData;
    size_t size = MIN((size_t)wanted, reader->size - reader->offset);
    memcpy(out, reader->data + reader->offset, size);
    reader->offset += size;
    return (int)size;
}

static int corrupt(struct reader *reader, int code)
{
    const char *cause = reader->offset == reader->size ? "the file is cut short" : GifErrorString(code);
    return error_set(reader->error, -EINVAL, "the GIF is corrupt: %s", cause ? cause : "it cannot be read");
}

static int read_extension(struct reader *reader)
{
    int code;
    GifByteType *block;
    if (!DGifGetExtension(reader->gif, &code, &block))
        return corrupt(reader, reader->gif->Error);
    if (code == GRAPHICS_EXT_FUNC_CODE && block)
        DGifExtensionToGCB(block[0], block + 1, &reader->control);
    while (block) {
        if (!DGifGetExtensionNext(reader->gif, &block))
            return corrupt(reader, reader->gif->Error);
    }
    return 0;
}

static int measure_frame(struct reader *reader)
{
    const GifImageDesc *frame = &reader->gif->Image;
    struct image_info *info = &reader->info;
    /* Some encoders give a screen too small for the first frame, or none. */
    if (info->frames++ == 0) {
        info->width = MAX(reader->gif->SWidth, frame->Left + frame->Width);
        info->height = MAX(reader->gif->SHeight, frame->Top + frame->Height);
    }
    uint32_t width = MAX(info->width, (uint32_t)frame->Width);
    uint32_t height = MAX(info->height, (uint32_t)frame->Height);
    if (width > IMAGE_SIDE_MAX || height > IMAGE_SIDE_MAX || width * height > SCREEN_PIXELS_MAX)
        return error_set(
            reader->error, -EFBIG,
            "the GIF is too large at %u x %u pixels; at most %d a side and %d in all are allowed", width,
            height, IMAGE_SIDE_MAX, SCREEN_PIXELS_MAX);
    reader->all_pixels += width * height;
    if (info->frames > IMAGE_FRAMES_MAX || reader->all_pixels > ALL_PIXELS_MAX)
        return error_set(reader->error, -EFBIG,
                         "the GIF has too many frames; at %u x %u pixels at most %u are allowed", width,
                         height, info->frames - 1);
    if (!frame->ColorMap && !reader->gif->SColorMap)
        return error_set(reader->error, -EINVAL, "the GIF is corrupt: a frame has no colour table");
    GifByteType *block;
    do {
        if (!DGifGetCodeNext(reader->gif, &block))
            return corrupt(reader, reader->gif->Error);
    } while (block);
    return 0;
}

static void draw_line(struct reader *reader, uint32_t y)
{
    const GifImageDesc *frame = &reader->gif->Image;
    const ColorMapObject *map = frame->ColorMap ? frame->ColorMap : reader->gif->SColorMap;
    int visible = y < reader->info.height ? MIN(frame->Width, (int)reader->info.width - frame->Left) : 0;
    for (int x = 0; x < visible; x++) {
        int index = reader->line[x];
        if (index == reader->control.TransparentColor)
            continue;
        GifColorType color = index < map->ColorCount ? map->Colors[index] : (GifColorType){0};
        memcpy(reader->screen[y * reader->info.width + frame->Left + x],
               (uint8_t[]){color.Red, color.Green, color.Blue, 255}, 4);
    }
}

static int draw_lines(struct reader *reader)
{
    static const struct {
        int first, step;
    } passes[] = {{0, 1}, {0, 8}, {4, 8}, {2, 4}, {1, 2}};
    const GifImageDesc *frame = &reader->gif->Image;
    if (frame->Width == 0 || frame->Height == 0)
        return error_set(reader->error, -EINVAL, "the GIF is corrupt: a frame has no pixels");
    for (int pass = frame->Interlace; pass < (frame->Interlace ? 5 : 1); pass++) {
        for (int y = passes[pass].first; y < frame->Height; y += passes[pass].step) {
            if (!DGifGetLine(reader->gif, reader->line, frame->Width))
                return corrupt(reader, reader->gif->Error);
            draw_line(reader, frame->Top + y);
        }
    }
    return 0;
}

static void keep_screen(struct reader *reader)
{
    const uint16_t *linear = reader->linear;
    for (uint32_t y = 0; y < reader->info.height; y++) {
        for (uint32_t x = 0; x < reader->info.width; x++) {
            const uint8_t *in = reader->screen[y * reader->info.width + x];
            if (in[3])
                image_store_add(reader->store, x, y,
                                (uint16_t[]){linear[in[0]], linear[in[1]], linear[in[2]], 65535});
        }
    }
    int delay = reader->control.DelayTime;
    image_store_end_frame(reader->store, delay <= 1 ? HURRIED_DELAY_MS : delay * 10);
}

/* As in browsers, the background is transparent whatever colour the file names for it. */
static void clear_frame(struct reader *reader)
{
    const GifImageDesc *frame = &reader->gif->Image;
    int visible = MIN(frame->Width, (int)reader->info.width - frame->Left);
    for (int y = frame->Top; visible > 0 && y < MIN(frame->Top + frame->Height, (int)reader->info.height);
         y++)
        memset(reader->screen[y * reader->info.width + frame->Left], 0, visible * sizeof *reader->screen);
}

static int draw_frame(struct reader *reader)
{
    size_t bytes = reader->info.width * reader->info.height * sizeof *reader->screen;
    if (reader->store->frames_done == reader->info.frames)
        return corrupt(reader, D_GIF_ERR_IMAGE_DEFECT);
    if (reader->control.DisposalMode == DISPOSE_PREVIOUS)
        memcpy(reader->saved, reader->screen, bytes);
    int status = draw_lines(reader);
    if (status < 0)
        return status;
    keep_screen(reader);
    if (reader->control.DisposalMode == DISPOSE_PREVIOUS)
        memcpy(reader->screen, reader->saved, bytes);
    if (reader->control.DisposalMode == DISPOSE_BACKGROUND)
        clear_frame(reader);
    return 0;
}

static int read_frames(struct reader *reader, int (*on_frame)(struct reader *reader))
{
    int code = 0;
    reader->offset = 0;
    reader->control = no_control;
    reader->gif = DGifOpen(reader, on_read, &code);
    if (!reader->gif)
        return corrupt(reader, code);
    int status = 0;
    GifRecordType type = UNDEFINED_RECORD_TYPE;
    /* A file that lacks only its closing byte is whole enough. */
    while (status == 0 && type != TERMINATE_RECORD_TYPE && reader->offset < reader->size) {
        if (!DGifGetRecordType(reader->gif, &type)) {
            status = corrupt(reader, reader->gif->Error);
        } else if (type == EXTENSION_RECORD_TYPE) {
            status = read_extension(reader);
        } else if (type == IMAGE_DESC_RECORD_TYPE) {
            status = DGifGetImageDesc(reader->gif) ? on_frame(reader) : corrupt(reader, reader->gif->Error);
            reader->control = no_control;
        }
    }
    DGifCloseFile(reader->gif, &code);
    return status;
}

static int read_image(struct reader *reader)
{
    int status = read_frames(reader, measure_frame);
    if (status < 0)
        return status;
    size_t pixels = reader->info.width * reader->info.height;
    if (pixels == 0)
        return error_set(reader->error, -EINVAL, "the GIF is corrupt: it holds no picture");
    reader->screen = calloc(2 * pixels, sizeof *reader->screen);
    if (!reader->screen)
        return error_no_memory(reader->error);
    reader->saved = reader->screen + pixels;
    for (int level = 0; level < 256; level++)
        reader->linear[level] = lroundf(65535 * srgb_decode((float)level / 255));
    status = image_store_begin(reader->store, reader->info, reader->error);
    return status < 0 ? status : read_frames(reader, draw_frame);
}

int image_read_gif(struct image_store *store, const uint8_t *data, size_t size, struct error *error)
{
    struct reader reader = {
        .data = data, .size = size, .error = error, .store = store, .info.media_type = "image/gif"};
    int status = read_image(&reader);
    free(reader.screen);
    return status;
}
