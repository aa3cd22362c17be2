#include <math.h>
#include <png.h>
#include <stdlib.h>
#include <string.h>

#include "effects/support/image_store.h"

enum { PIXELS_MAX = 4096 * 4096, BYTES_PER_PIXEL = 8, ROW_SLACK_BYTES = 64 * 1024 };

struct reader {
    const uint8_t *data;
    size_t left;
    /* What the present row may still take. libpng would inflate gigabytes that follow the last one. */
    size_t allowance;
    struct error *error;
    png_structp png;
    png_infop info;
    uint16_t linear[65536];
    uint8_t row[IMAGE_SIDE_MAX * BYTES_PER_PIXEL];
};

static void on_read(png_structp png, png_bytep out, size_t size)
{
    struct reader *reader = png_get_io_ptr(png);
    if (size > reader->left)
        png_error(png, "the file is cut short");
    if (size > reader->allowance)
        png_error(png, "it has more data than its size calls for");
    memcpy(out, reader->data, size);
    reader->data += size;
    reader->left -= size;
    reader->allowance -= size;
}

static void on_error(png_structp png, png_const_charp message)
{
    error_format(png_get_error_ptr(png), NULL, "the PNG is corrupt: %s", message);
    png_longjmp(png, 1);
}

static void on_warning(png_structp png, png_const_charp message)
{
    (void)png;
    (void)message;
}

/* A file that gives no gamma, or the 1 / 2.2 that stands for sRGB, is sRGB. */
static void fill_linear(struct reader *reader)
{
    double gamma = 0;
    bool srgb = png_get_valid(reader->png, reader->info, PNG_INFO_sRGB) ||
                !png_get_gAMA(reader->png, reader->info, &gamma) || fabs(gamma - 1 / 2.2) < 0.01;
    int step = png_get_bit_depth(reader->png, reader->info) == 16 ? 1 : 257;
    for (int level = 0; level <= 65535; level += step) {
        float encoded = (float)level / 65535;
        reader->linear[level] = lround(65535 * (srgb ? srgb_decode(encoded) : pow(encoded, 1 / gamma)));
    }
}

/* The pixels of one interlace pass, or of a whole plain image. */
struct pass {
    uint32_t x, y, x_step, y_step;
};

static void read_pass(struct reader *reader, struct image_store *store, struct pass pass)
{
    struct image_info info = store->image->info;
    for (uint32_t y = pass.y; pass.x < info.width && y < info.height; y += pass.y_step) {
        reader->allowance = 2 * info.width * BYTES_PER_PIXEL + ROW_SLACK_BYTES;
        png_read_row(reader->png, reader->row, NULL);
        const uint8_t *in = reader->row;
        for (uint32_t x = pass.x; x < info.width; x += pass.x_step, in += BYTES_PER_PIXEL) {
            uint32_t alpha = in[6] << 8 | in[7];
            uint16_t channels[4] = {[3] = alpha};
            for (int c = 0; c < 3; c++)
                channels[c] = (reader->linear[in[2 * c] << 8 | in[2 * c + 1]] * alpha + 32767) / 65535;
            image_store_add(store, x, y, channels);
        }
    }
}

static int read_image(struct reader *reader, struct image_store *store)
{
    png_structp png = reader->png;
    png_set_read_fn(png, reader, on_read);
    /* The size is judged below, with a better message. Compressed text and profiles stay unopened. */
    png_set_user_limits(png, PNG_UINT_31_MAX, PNG_UINT_31_MAX);
    png_set_keep_unknown_chunks(png, PNG_HANDLE_CHUNK_NEVER, NULL, -1);
    png_set_keep_unknown_chunks(png, PNG_HANDLE_CHUNK_AS_DEFAULT, (png_const_bytep) "gAMA\0sRGB", 2);
    png_read_info(png, reader->info);
    struct image_info info = {.media_type = "image/png",
                              .width = png_get_image_width(png, reader->info),
                              .height = png_get_image_height(png, reader->info),
                              .frames = 1};
    if (info.width > IMAGE_SIDE_MAX || info.height > IMAGE_SIDE_MAX || info.width * info.height > PIXELS_MAX)
        return error_set(
            reader->error, -EFBIG,
            "the PNG is too large at %u x %u pixels; at most %d a side and %d in all are allowed", info.width,
            info.height, IMAGE_SIDE_MAX, PIXELS_MAX);
    int status = image_store_begin(store, info, reader->error);
    if (status < 0)
        return status;
    fill_linear(reader);
    png_set_expand_16(png);
    png_set_gray_to_rgb(png);
    png_set_add_alpha(png, 0xffff, PNG_FILLER_AFTER);
    png_read_update_info(png, reader->info);
    if (png_get_interlace_type(png, reader->info) == PNG_INTERLACE_NONE) {
        read_pass(reader, store, (struct pass){0, 0, 1, 1});
    } else {
        for (int i = 0; i < PNG_INTERLACE_ADAM7_PASSES; i++)
            read_pass(reader, store,
                      (struct pass){PNG_PASS_START_COL(i), PNG_PASS_START_ROW(i), PNG_PASS_COL_OFFSET(i),
                                    PNG_PASS_ROW_OFFSET(i)});
    }
    image_store_end_frame(store, 0);
    return 0;
}

/* libpng fails by longjmp(), so the function that it returns to keeps nothing in variables. */
static int read_or_fail(struct reader *reader, struct image_store *store)
{
    if (setjmp(png_jmpbuf(reader->png)))
        return -EINVAL;
    return read_image(reader, store);
}

int image_read_png(struct image_store *store, const uint8_t *data, size_t size, struct error *error)
{
    struct reader *reader = calloc(1, sizeof *reader);
    if (!reader)
        return error_no_memory(error);
    reader->data = data;
    reader->left = reader->allowance = size;
    reader->error = error;
    reader->png = png_create_read_struct(PNG_LIBPNG_VER_STRING, error, on_error, on_warning);
    reader->info = png_create_info_struct(reader->png);
    int status = reader->info ? read_or_fail(reader, store) : error_no_memory(error);
    png_destroy_read_struct(&reader->png, &reader->info, NULL);
    free(reader);
    return status;
}
