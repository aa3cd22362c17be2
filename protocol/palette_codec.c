#include "protocol/palette_codec.h"

#include <stdio.h>
#include <string.h>

#include "base/text.h"
#include "effects/support/palette.h"
#include "protocol/param_codec.h"
#include "protocol/params.h"

enum { SAMPLES = 13 };

static const struct param stop_table[] = {
    {PARAM(struct palette_stop, position, PARAM_NUMBER), .max = 1, .required = true},
    {PARAM(struct palette_stop, color, PARAM_COLOR), .required = true},
    {0},
};

static int read_name(const cJSON *json, struct palette *palette, struct error *error)
{
    char known[320] = "";
    for (const struct named_palette *named = named_palettes; named->name; named++) {
        if (strcasecmp(named->name, json->valuestring) == 0) {
            palette_init_named(palette, named);
            return 0;
        }
        text_append(known, sizeof known, "%s, ", named->name);
    }
    if (!color_parse(json->valuestring, &palette->stops[0].color))
        return error_at(error, json, "%s is not a palette; give %sa colour or a list of colours",
                        json_brief(json).text, known);
    palette->stop_count = 1;
    palette_prepare(palette);
    return 0;
}

static int read_stop(const cJSON *json, struct palette *palette, size_t index, struct error *error)
{
    struct palette_stop *stop = &palette->stops[index];
    stop->position = palette_even_position(index, palette->stop_count);
    int status = cJSON_IsObject(json) ? params_read(stop_table, json, stop, error)
                                      : color_codec.read(NULL, json, &stop->color, error);
    if (status == 0 && index > 0 && stop->position < stop[-1].position)
        return error_at(error, json, "position %g comes before the %g of the stop before; give them in order",
                        stop->position, stop[-1].position);
    return status;
}

static int read_palette(const struct param *param, const cJSON *json, void *value, struct error *error)
{
    (void)param;
    struct palette *palette = memset(value, 0, sizeof *palette);
    if (cJSON_IsString(json))
        return read_name(json, palette, error);
    palette->stop_count = cJSON_IsArray(json) ? cJSON_GetArraySize(json) : 0;
    if (palette->stop_count < 1 || palette->stop_count > PALETTE_STOPS_MAX)
        return error_at(error, json, "%s is not allowed; give a palette's name or a list of 1 to %d colours",
                        json_brief(json).text, PALETTE_STOPS_MAX);
    const cJSON *item = json->child;
    for (size_t i = 0; item; i++, item = item->next) {
        int status = read_stop(item, palette, i, error);
        if (status < 0)
            return error_within(error, status, "[%zu]", i);
    }
    palette_prepare(palette);
    return 0;
}

static cJSON *write_palette(const struct param *param, const void *value)
{
    (void)param;
    const struct palette *palette = value;
    if (palette->named)
        return cJSON_CreateString(palette->named->name);
    bool even = true;
    for (size_t i = 0; i < palette->stop_count; i++)
        even = even && palette->stops[i].position == palette_even_position(i, palette->stop_count);
    cJSON *list = cJSON_CreateArray();
    for (const struct palette_stop *stop = palette->stops; stop < palette->stops + palette->stop_count;
         stop++) {
        if (!json_add(list, NULL,
                      even ? color_codec.write(NULL, &stop->color) : params_write(stop_table, stop))) {
            cJSON_Delete(list);
            return NULL;
        }
    }
    return list;
}

const struct param_codec palette_codec = {
    "palette", "{'oneOf':[{'type':'string'},{'type':'array','minItems':1,'maxItems':16}]}", read_palette,
    write_palette};

static unsigned to_byte(float linear)
{
    return lroundf(srgb_encode(linear) * 255);
}

cJSON *palettes_describe(void)
{
    cJSON *list = cJSON_CreateArray();
    for (const struct named_palette *named = named_palettes; named->name; named++) {
        struct palette palette;
        palette_init_named(&palette, named);
        cJSON *entry = json_add(list, NULL, cJSON_CreateObject());
        cJSON_AddStringToObject(entry, "name", named->name);
        cJSON *colors = cJSON_AddArrayToObject(entry, "colors");
        for (size_t i = 0; i < SAMPLES; i++) {
            struct rgb color = palette_at(&palette, palette_even_position(i, SAMPLES));
            char text[COLOR_TEXT_SIZE];
            snprintf(text, sizeof text, "#%02x%02x%02x", to_byte(color.r), to_byte(color.g),
                     to_byte(color.b));
            json_add(colors, NULL, cJSON_CreateString(text));
        }
    }
    return list;
}
