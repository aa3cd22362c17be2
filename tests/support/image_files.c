#include "tests/support/image_files.h"

#include <gif_lib.h>
#include <png.h>
#include <stdio.h>
#include <string.h>

struct image_file make_png(struct png_spec spec)
{
    struct image_file file;
    FILE *stream = open_memstream(&file.data, &file.size);
    png_structp png = png_create_write_struct(PNG_LIBPNG_VER_STRING, NULL, NULL, NULL);
    png_infop info = png_create_info_struct(png);
    png_init_io(png, stream);
    png_set_IHDR(png, info, spec.width, spec.height, spec.depth, spec.color_type, spec.interlaced, 0, 0);
    if (spec.color_type == PNG_COLOR_TYPE_PALETTE) {
        png_set_PLTE(png, info, (png_color[]){{0, 0, 0}, {255, 0, 0}, {0, 255, 0}, {0, 0, 255}}, 4);
        png_set_tRNS(png, info, (png_byte[]){0}, 1, NULL);
    }
    if (spec.gamma > 0)
        png_set_gAMA(png, info, spec.gamma);
    png_write_info(png, info);
    size_t row_bytes = png_get_rowbytes(png, info);
    for (int pass = png_set_interlace_handling(png); pass > 0; pass--) {
        for (uint32_t y = 0; y < spec.height; y++)
            png_write_row(png, (png_const_bytep)spec.rows + y * row_bytes);
    }
    png_write_end(png, NULL);
    png_destroy_write_struct(&png, &info);
    fclose(stream);
    return file;
}

static int write_gif(GifFileType *gif, const GifByteType *data, int size)
{
    return (int)fwrite(data, 1, size, gif->UserData);
}

static void put_pixels(GifFileType *gif, const struct gif_frame *frame)
{
    static const char letters[] = "krgbw.";
    /* The pass in which each row of eight is sent. */
    static const int passes[] = {0, 3, 2, 3, 1, 3, 2, 3};
    for (int pass = 0; pass < 4; pass++) {
        for (int i = 0; i < frame->width * frame->height; i++) {
            if (pass == (frame->interlaced ? passes[i / frame->width % 8] : 0))
                EGifPutPixel(gif, strchr(letters, frame->pixels[i]) - letters);
        }
    }
}

struct image_file make_gif(int width, int height, const struct gif_frame *frames, size_t count)
{
    GifColorType colors[8] = {{0, 0, 0}, {255, 0, 0}, {0, 255, 0}, {0, 0, 255}, {255, 255, 255}, {9, 9, 9}};
    GifColorType swapped[8] = {{0, 0, 0}, {0, 0, 255}, {0, 255, 0}, {255, 0, 0}, {255, 255, 255}};
    struct image_file file;
    FILE *stream = open_memstream(&file.data, &file.size);
    GifFileType *gif = EGifOpen(stream, write_gif, NULL);
    EGifSetGifVersion(gif, true);
    EGifPutScreenDesc(gif, width, height, 8, 4, &(ColorMapObject){8, 3, false, colors});
    for (const struct gif_frame *frame = frames; frame < frames + count; frame++) {
        GifByteType control[4];
        EGifGCBToExtension(&(GraphicsControlBlock){frame->disposal, false, frame->delay_cs, 5}, control);
        EGifPutExtension(gif, GRAPHICS_EXT_FUNC_CODE, sizeof control, control);
        EGifPutImageDesc(gif, frame->left, frame->top, frame->width, frame->height, frame->interlaced,
                         frame->swapped ? &(ColorMapObject){8, 3, false, swapped} : NULL);
        put_pixels(gif, frame);
        /* giflib 5.2 forgets its copy of a frame's table if the next frame has none. */
        GifFreeMapObject(gif->Image.ColorMap);
        gif->Image.ColorMap = NULL;
    }
    EGifCloseFile(gif, NULL);
    fclose(stream);
    return file;
}
