#include "scene/picture.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "protocol/base64.h"
#include "protocol/params.h"

struct picture *picture_create(size_t count)
{
    struct picture *picture = calloc(1, sizeof *picture + count * sizeof(struct rgba));
    if (picture) {
        picture->references = 1;
        picture->count = count;
    }
    return picture;
}

struct picture *picture_hold(struct picture *picture)
{
    if (picture)
        picture->references++;
    return picture;
}

void picture_release(struct picture *picture)
{
    if (picture && --picture->references == 0)
        free(picture);
}

static void reveal(struct picture *picture)
{
    picture->visible = picture->opaque = true;
    for (size_t i = 0; i < picture->count; i++)
        picture->opaque &= picture->pixels[i].a == 1;
}

int picture_read_colors(struct picture **picture, size_t count, const cJSON *colors, struct error *error)
{
    static const struct param color_param = {.type = PARAM_COLOR, .size = sizeof(struct rgb)};
    if (!cJSON_IsArray(colors))
        return error_at(error, colors, "%s is not allowed; give a list of %zu colours",
                        json_brief(colors).text, count);
    if ((size_t)cJSON_GetArraySize(colors) != count)
        return error_at(error, colors, "%d colours were given, but the zone has %zu pixels",
                        cJSON_GetArraySize(colors), count);
    struct picture *made = picture_create(count);
    if (!made)
        return error_no_memory(error);
    const cJSON *item = colors->child;
    for (size_t i = 0; i < count; i++, item = item->next) {
        struct rgb color;
        if (cJSON_IsNull(item))
            continue;
        int status = param_read(&color_param, item, &color, error);
        if (status < 0) {
            picture_release(made);
            return error_within(error, status, "[%zu]", i);
        }
        made->pixels[i] = (struct rgba){color.r, color.g, color.b, 1};
    }
    reveal(made);
    *picture = made;
    return 0;
}

int picture_read_data(struct picture **picture, size_t count, const cJSON *data, struct frame_format format,
                      struct error *error)
{
    if (!cJSON_IsString(data))
        return error_at(error, data, "%s is not allowed; give a raw frame in base64", json_brief(data).text);
    uint8_t *bytes;
    size_t size;
    int status = base64_decode(data->valuestring, &bytes, &size, error);
    if (status < 0)
        return status;
    size_t expected = count * frame_format_pixel_size(format);
    struct picture *made = size == expected ? picture_create(count) : NULL;
    if (made) {
        frame_decode(format, bytes, count, made->pixels);
        reveal(made);
        *picture = made;
    }
    free(bytes);
    if (size != expected)
        return error_at(error, data, "the frame has %zu bytes, but %zu pixels of %s take %zu", size, count,
                        frame_format_name(format), expected);
    return made ? 0 : error_no_memory(error);
}

static uint8_t *put_sample(uint8_t *out, float value)
{
    long level = lrintf(MIN(value, 1) * 65535);
    out[0] = level & 0xFF;
    out[1] = level >> 8;
    return out + 2;
}

bool picture_write_data(const struct picture *picture, cJSON *object)
{
    uint8_t *bytes = malloc(8 * picture->count);
    if (!bytes)
        return false;
    uint8_t *out = bytes;
    for (const struct rgba *pixel = picture->pixels; pixel < picture->pixels + picture->count; pixel++) {
        float scale = pixel->a > 0 ? 1 / pixel->a : 0;
        out = put_sample(out, pixel->r * scale);
        out = put_sample(out, pixel->g * scale);
        out = put_sample(out, pixel->b * scale);
        out = put_sample(out, pixel->a);
    }
    char *text = base64_encode(bytes, out - bytes);
    bool written = text && cJSON_AddStringToObject(object, "format", "rgba16") &&
                   cJSON_AddStringToObject(object, "transfer", "linear") &&
                   cJSON_AddStringToObject(object, "data", text);
    free(text);
    free(bytes);
    return written;
}
