#include "tests/support/input_rig.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "scene/layers.h"

static struct instant read_clock(void *context)
{
    const struct input_rig *rig = context;
    return (struct instant){.steady_ns = rig->now_ns, .clock_ns = rig->now_ns};
}

static void ignore_wake(void *context)
{
    (void)context;
}

static void keep_answer(void *context, const union address *to, const uint8_t *bytes, size_t size)
{
    struct input_rig *rig = context;
    size_t index = rig->answer_count++ % ARRAY_SIZE(rig->answers);
    rig->answered[index] = *to;
    rig->answers[index].size = size;
    memcpy(rig->answers[index].bytes, bytes, size);
}

struct input_rig *input_rig_create_bare(int pixel_count)
{
    struct input_rig *rig = calloc(1, sizeof *rig);
    for (int i = 0; i < pixel_count; i++)
        rig->pixels[i] = (struct canvas_pixel){.x = (float)i, .fitted = true};
    rig->canvas = (struct canvas){pixel_count, 1, rig->pixels, .whole = {pixel_count, 1, 0, 0}};
    rig->now_ns = 1000 * NS_PER_S;
    rig->due_ns = TIME_NEVER;
    struct error error;
    cJSON *zones = test_json("{'pair': {'pixels': [1, 2]}}");
    assert_ok(zones_create(&rig->zones, &rig->canvas, zones, &error), &error);
    cJSON_Delete(zones);
    struct scene_host host = {.context = rig, .now = read_clock, .wake = ignore_wake};
    assert_ok(scene_create(&rig->scene, &rig->canvas, rig->zones, 120, &host, &error), &error);
    return rig;
}

struct input_rig *input_rig_create(enum input_kind kind, int pixel_count, const char *settings)
{
    struct input_rig *rig = input_rig_create_bare(pixel_count);
    char text[512];
    snprintf(text, sizeof text, "{'listen': '127.0.0.1', 'transfer': 'linear'%s%s}", settings[0] ? "," : "",
             settings);
    cJSON *json = test_json(text);
    struct error error;
    struct input_host host = {rig, keep_answer, ignore_wake};
    assert_ok(input_init(&rig->input, kind, json, rig->scene, rig->zones, &host, &error), &error);
    cJSON_Delete(json);
    input_rig_send_from(rig, "127.0.0.5:40000");
    return rig;
}

void input_rig_destroy(struct input_rig *rig)
{
    input_stop(&rig->input);
    input_finish(&rig->input);
    scene_destroy(rig->scene);
    zones_destroy(rig->zones);
    free(rig);
}

void input_rig_send_from(struct input_rig *rig, const char *address)
{
    struct error error;
    assert_ok(address_parse(&rig->sender, address, 40000, &error), &error);
}

void input_rig_send(struct input_rig *rig, struct datagram datagram)
{
    /* The spare byte comes first, so that even an empty datagram ends where its block does. */
    uint8_t *block = malloc(datagram.size + 1);
    memcpy(block + 1, datagram.bytes, datagram.size);
    struct arrival arrival = {&rig->sender, block + 1, datagram.size, rig->now_ns};
    if (input_admits(&rig->input, &arrival))
        rig->input.protocol->receive(&rig->input, &arrival);
    free(block);
    rig->due_ns = rig->input.protocol->tick(&rig->input, rig->now_ns);
}

void input_rig_wait_ms(struct input_rig *rig, int duration_ms)
{
    int64_t end_ns = rig->now_ns + duration_ms * NS_PER_MS;
    while (rig->due_ns <= end_ns) {
        assert_true(rig->due_ns > rig->now_ns);
        rig->now_ns = rig->due_ns;
        rig->due_ns = rig->input.protocol->tick(&rig->input, rig->now_ns);
    }
    rig->now_ns = end_ns;
}

int input_rig_word(struct input_rig *rig, size_t channel)
{
    struct rgb16 frame[INPUT_RIG_PIXELS_MAX];
    scene_compose(rig->scene, read_clock(rig), frame);
    scene_shown(rig->scene, read_clock(rig));
    struct rgb16 pixel = frame[channel / 3];
    return (const int[]){pixel.r, pixel.g, pixel.b}[channel % 3];
}

int input_rig_byte(struct input_rig *rig, size_t channel)
{
    int word = input_rig_word(rig, channel);
    assert_int_equal(word % 257, 0);
    return word / 257;
}

size_t input_rig_layer_count(struct input_rig *rig)
{
    return layers_count(rig->scene);
}
