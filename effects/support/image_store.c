#include "effects/support/image_store.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Kept pixels for each LED, each way: enough that zones of other sizes get sharp edges too. */
enum { DETAIL = 4, CANVAS_SIDE_MIN = 8 };

static size_t table_entries(const struct image *image)
{
    return (size_t)(image->kept_width + 1) * (image->kept_height + 1);
}

static void choose_size(struct image *image, uint32_t canvas_width, uint32_t canvas_height)
{
    const struct image_info *info = &image->info;
    double scale = fmin(1, DETAIL * fmax((double)MAX(canvas_width, CANVAS_SIDE_MIN) / info->width,
                                         (double)MAX(canvas_height, CANVAS_SIDE_MIN) / info->height));
    do {
        image->kept_width = MAX(1, lround(info->width * scale));
        image->kept_height = MAX(1, lround(info->height * scale));
        scale *= 0.95;
    } while (image->kept_width * image->kept_height > IMAGE_KEPT_FRAME_MAX ||
             table_entries(image) > IMAGE_KEPT_BYTES_MAX / sizeof *image->sums / info->frames);
}

/* In units that make a file's pixel `kept` long and a kept pixel `count` long, every overlap is whole. */
static struct image_share *share_out(uint32_t count, uint32_t kept)
{
    struct image_share *shares = calloc(count, sizeof *shares);
    for (uint32_t i = 0; shares && i < count; i++) {
        uint32_t first = i * kept / count;
        uint32_t weight = MIN(kept, (first + 1) * count - i * kept);
        shares[i] = (struct image_share){first, {weight, kept - weight}};
    }
    return shares;
}

int image_store_begin(struct image_store *store, struct image_info info, struct error *error)
{
    struct image *image = store->image = calloc(1, sizeof *image);
    if (!image)
        return error_no_memory(error);
    image->info = info;
    choose_size(image, store->canvas_width, store->canvas_height);
    size_t entries = table_entries(image);
    image->info.memory_bytes =
        sizeof *image + info.frames * (entries * sizeof *image->sums + sizeof(uint32_t));
    image->ends_ms = calloc(info.frames, sizeof *image->ends_ms);
    image->sums = calloc(info.frames * entries, sizeof *image->sums);
    store->totals = calloc(entries, sizeof *store->totals);
    store->columns = share_out(info.width, image->kept_width);
    store->rows = share_out(info.height, image->kept_height);
    if (!image->ends_ms || !image->sums || !store->totals || !store->columns || !store->rows)
        return error_no_memory(error);
    return 0;
}

void image_store_add(struct image_store *store, uint32_t x, uint32_t y, const uint16_t channels[4])
{
    const struct image_share *column = &store->columns[x];
    const struct image_share *row = &store->rows[y];
    for (uint32_t down = 0; down < 2 && row->weights[down]; down++) {
        for (uint32_t across = 0; across < 2 && column->weights[across]; across++) {
            uint64_t weight = (uint64_t)row->weights[down] * column->weights[across];
            uint64_t *total =
                store->totals[(row->first + down) * store->image->kept_width + column->first + across];
            for (int c = 0; c < 4; c++)
                total[c] += weight * channels[c];
        }
    }
}

void image_store_end_frame(struct image_store *store, uint32_t delay_ms)
{
    struct image *image = store->image;
    uint64_t whole = (uint64_t)image->info.width * image->info.height;
    size_t stride = image->kept_width + 1;
    struct image_sum *above = image_frame_sums(image, store->frames_done) + 1;
    for (uint32_t y = 0; y < image->kept_height; y++, above += stride) {
        uint32_t in_row[4] = {0};
        for (uint32_t x = 0; x < image->kept_width; x++) {
            for (int c = 0; c < 4; c++) {
                in_row[c] += (store->totals[y * image->kept_width + x][c] + whole / 2) / whole;
                above[stride + x].channels[c] = above[x].channels[c] + in_row[c];
            }
        }
    }
    memset(store->totals, 0, table_entries(image) * sizeof *store->totals);
    if (image->info.frames > 1)
        image->info.duration_ms += delay_ms;
    image->ends_ms[store->frames_done++] = image->info.duration_ms;
}

void image_store_finish(struct image_store *store)
{
    free(store->columns);
    free(store->rows);
    free(store->totals);
}
