#include "config/pixel_map.h"

#include <limits.h>
#include <math.h>
#include <string.h>

#include "base/file.h"
#include "base/limits.h"
#include "config/dots_json.h"
#include "protocol/params.h"

enum { MAX_SIDE = 4096, UNMAPPED = -1, WLED_MAX_LED = 65535 };

static int read_side(const cJSON *object, const char *key, int *side, struct error *error)
{
    const cJSON *member = json_member(object, key);
    int status = member && !cJSON_IsNull(member) ? dots_read_index(member, MAX_SIDE, side, error) : 0;
    return status < 0 ? error_within(error, status, "%s", key) : 0;
}

/* An entry's position is a pixel, and its value an LED. Of two entries for one LED, the last counts. */
static int read_ledmap_entries(const cJSON *list, int led_count, int *pixels, struct error *error)
{
    int position = 0;
    for (const cJSON *item = list->child; item; item = item->next, position++) {
        double led = UNMAPPED;
        bool is_number = cJSON_IsNull(item) || (json_to_number(item, &led) && led == floor(led));
        if (!is_number || (led >= led_count && led <= WLED_MAX_LED))
            return error_within(error,
                                error_at(error, item,
                                         "%s is not allowed; give an LED from 0 to %d, or -1 for a gap",
                                         json_brief(item).text, led_count - 1),
                                "[%d]", position);
        if (led >= 0 && led < led_count)
            pixels[(int)led] = position;
    }
    return 0;
}

/* WLED adds keys of its own, so those that are not known are no error here. `object` may be NULL. */
static int read_ledmap(struct layout *layout, const cJSON *object, const cJSON *list,
                       const struct numbering *numbering, struct error *error)
{
    int led_count = numbering_count(numbering), length = cJSON_GetArraySize(list), width = 0, height = 0;
    int pixels[MAX_DOTS];
    for (size_t led = 0; led < MAX_DOTS; led++)
        pixels[led] = UNMAPPED;
    int status = read_side(object, "width", &width, error);
    if (status == 0)
        status = read_side(object, "height", &height, error);
    if (status == 0 && (status = read_ledmap_entries(list, led_count, pixels, error)) < 0 && object)
        error_add_place(error, "map");
    if (status < 0)
        return status;
    if (!width)
        width = height ? howmany(MAX(length, 1), height) : MAX(length, led_count);
    if (!height)
        height = howmany(MAX(length, 1), width);
    if (length > width * height)
        return error_at(error, list, "%d entries do not fit a width of %d and a height of %d", length, width,
                        height);

    *layout = (struct layout){.width = width, .height = height, .is_grid = true};
    for (int led = 0; led < led_count; led++) {
        /* Positions past the end of the list map to themselves. */
        int pixel = pixels[led] == UNMAPPED && led >= length && led < width * height ? led : pixels[led];
        if (pixel != UNMAPPED)
            layout_add(layout, numbering, led, pixel % width, pixel / width);
    }
    return 0;
}

/* Coordinates come in any unit: move them to the corner, and make the usual step between LEDs one pitch. */
static void fit_to_pitches(struct layout *layout, double (*points)[2])
{
    double left = INFINITY, top = INFINITY, steps = 0, extent = 0;
    size_t step_count = 0;
    for (size_t i = 0; i < layout->count; i++) {
        double nearest = INFINITY;
        for (size_t other = 0; other < layout->count; other++) {
            double distance = hypot(points[i][0] - points[other][0], points[i][1] - points[other][1]);
            nearest = distance > 0 ? MIN(nearest, distance) : nearest;
            extent = MAX(extent, distance);
        }
        steps += isfinite(nearest) ? nearest : 0;
        step_count += isfinite(nearest) != 0;
        left = MIN(left, points[i][0]);
        top = MIN(top, points[i][1]);
    }
    double pitch = step_count ? MAX(steps / (double)step_count, extent / MAX_SIDE) : 1;
    for (size_t i = 0; i < layout->count; i++) {
        layout->leds[i].x = (float)((points[i][0] - left) / pitch);
        layout->leds[i].y = (float)((points[i][1] - top) / pitch);
    }
}

static bool read_coordinate(const cJSON *json, double *coordinate)
{
    return json && json_to_number(json, coordinate) && fabs(*coordinate) <= 1e12;
}

/* An entry's position is an LED, and its value [x, y] or [x, y, z]. */
static int read_coordinates(struct layout *layout, const cJSON *list, const struct numbering *numbering,
                            struct error *error)
{
    int length = cJSON_GetArraySize(list), number = 0;
    if (length > numbering_count(numbering))
        return error_at(error, list, "%d positions are too many; the chip has %d LEDs", length,
                        numbering_count(numbering));
    *layout = (struct layout){.width = length, .height = 1};
    double points[MAX_DOTS][2] = {0};
    for (const cJSON *item = list->child; item; item = item->next, number++) {
        if (cJSON_IsNull(item))
            continue;
        int size = cJSON_IsArray(item) ? cJSON_GetArraySize(item) : 0;
        double *point = points[layout->count];
        if (size < 1 || size > 3 || !read_coordinate(item->child, &point[0]) ||
            (size > 1 && !read_coordinate(item->child->next, &point[1])))
            return error_within(
                error,
                error_at(error, item, "%s is not allowed; give [x, y] or [x, y, z]", json_brief(item).text),
                "[%d]", number);
        layout_add(layout, numbering, number, number, 0);
    }
    fit_to_pitches(layout, points);
    return 0;
}

struct led_keys {
    float x, y;
    int line, sink, color;
    const cJSON *sinks;
};

static int add_dot(struct layout_led *led, int line, int sink, enum channel channel, bool *used,
                   const cJSON *json, struct error *error)
{
    int dot = line * SINKS + sink;
    if (used[dot])
        return error_at(error, json, "line %d, sink %d is used twice", line, sink);
    used[dot] = true;
    led->dots[led->dot_count] = dot;
    led->channels[led->dot_count++] = channel;
    return 0;
}

static int read_led(struct layout_led *led, const cJSON *json, int lines, bool *used, struct error *error)
{
    const struct param table[] = {
        {PARAM(struct led_keys, x, PARAM_NUMBER), .max = MAX_SIDE - 1},
        {PARAM(struct led_keys, y, PARAM_NUMBER), .max = MAX_SIDE - 1},
        {PARAM(struct led_keys, line, PARAM_INT), .max = lines - 1, .required = true},
        {PARAM(struct led_keys, sinks, PARAM_JSON)},
        {PARAM(struct led_keys, sink, PARAM_INT), .max = SINKS - 1},
        {PARAM(struct led_keys, color, PARAM_CHOICE), PARAM_CHOICES("red", "green", "blue", "mono"),
         .fallback = "mono"},
        {0},
    };
    struct led_keys keys;
    int status = params_read(table, json, &keys, error);
    if (status < 0)
        return status;
    *led = (struct layout_led){.x = keys.x, .y = keys.y};
    int count = cJSON_IsArray(keys.sinks) ? cJSON_GetArraySize(keys.sinks) : 0;
    if (keys.sinks ? (count != 1 && count != 3) || json_member(json, "sink") : !json_member(json, "sink"))
        return error_at(error, json, "give either \"sinks\": [red, green, blue], or one \"sink\"");
    if (!keys.sinks)
        return add_dot(led, keys.line, keys.sink, CHANNEL_RED + keys.color, used, json, error);
    int color = count == 1 ? keys.color : 0;
    for (const cJSON *item = keys.sinks->child; item && status == 0; item = item->next, color++) {
        if (!cJSON_IsNull(item) && (status = dots_read_index(item, SINKS - 1, &keys.sink, error)) == 0)
            status = add_dot(led, keys.line, keys.sink, CHANNEL_RED + color, used, item, error);
    }
    if (status == 0 && led->dot_count == 0)
        status = error_at(error, keys.sinks, "no sink is given; write null for the whole LED to leave a gap");
    return status < 0 ? error_within(error, status, "sinks") : 0;
}

/* On whole-number positions the LEDs make a grid. Otherwise they keep their row, and their real positions. */
static int place_on_grid(struct layout *layout, const cJSON *list, struct error *error)
{
    struct layout_led *end = layout->leds + layout->count;
    for (const struct layout_led *led = layout->leds; led < end; led++) {
        if (led->x != floorf(led->x) || led->y != floorf(led->y))
            return 0;
    }
    layout->is_grid = true;
    layout->width = layout->height = 1;
    for (struct layout_led *led = layout->leds; led < end; led++) {
        led->column = (int)led->x;
        led->row = (int)led->y;
        layout->width = MAX(layout->width, led->column + 1);
        layout->height = MAX(layout->height, led->row + 1);
        for (const struct layout_led *other = layout->leds; other < led; other++) {
            if (other->column == led->column && other->row == led->row)
                return error_at(error, list, "two LEDs are at x %d, y %d", led->column, led->row);
        }
    }
    return 0;
}

static int read_leds(struct layout *layout, const cJSON *list, int lines, struct error *error)
{
    *layout = (struct layout){.width = cJSON_GetArraySize(list), .height = 1};
    bool used[MAX_DOTS] = {0};
    size_t placed = 0;
    int position = 0;
    for (const cJSON *item = list->child; item; item = item->next, position++) {
        if (cJSON_IsNull(item))
            continue;
        struct layout_led led;
        int status = read_led(&led, item, lines, used, error);
        bool has_place = json_member(item, "x") || json_member(item, "y");
        if (status == 0 && placed != (has_place ? layout->count : 0))
            status = error_at(error, item, "give \"x\" and \"y\" for every LED, or for none");
        if (status != 0)
            return error_within(error, status, "[%d]", position);
        placed += has_place;
        led.column = position;
        led.x = has_place ? led.x : (float)position;
        layout->leds[layout->count++] = led;
    }
    layout->is_grid = !placed;
    return placed ? place_on_grid(layout, list, error) : 0;
}

static int read_inline(struct layout *layout, const cJSON *json, const struct numbering *numbering,
                       struct error *error)
{
    const cJSON *first = cJSON_IsArray(json) ? json->child : NULL;
    while (first && cJSON_IsNull(first))
        first = first->next;
    int status;
    if (cJSON_IsArray(json_member(json, "map")))
        status = read_ledmap(layout, json, json_member(json, "map"), numbering, error);
    else if (cJSON_IsObject(first))
        status = read_leds(layout, json, numbering->lines, error);
    else if (cJSON_IsArray(first))
        status = read_coordinates(layout, json, numbering, error);
    else if (first)
        status = read_ledmap(layout, NULL, json, numbering, error);
    else
        return error_at(error, json,
                        "%s is not a map; give a list of {line, sinks}, a WLED ledmap, Pixelblaze "
                        "coordinates, or the path of a file with one of them",
                        json_brief(json).text);
    if (status == 0 && layout->count == 0)
        return error_at(error, json, "the map has nothing but gaps");
    return status;
}

int pixel_map_read(struct layout *layout, const cJSON *json, const struct numbering *numbering,
                   const char *origin, struct error *error)
{
    if (!cJSON_IsString(json))
        return read_inline(layout, json, numbering, error);
    char path[PATH_MAX];
    struct json_document document = {0};
    int status = file_resolve(path, sizeof path, origin, json->valuestring, error);
    if (status == 0)
        status = json_document_load(&document, path, LIMIT_CONFIG_BYTES, error);
    if (status == 0 && (status = read_inline(layout, document.root, numbering, error)) < 0)
        json_document_locate(&document, path, error);
    json_document_finish(&document);
    if (status < 0)
        error->node = json;
    return status;
}
