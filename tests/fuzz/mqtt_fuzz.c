/* Home Assistant's commands. Each part goes to the display's light, and to those of two zones. */
#include "net/mqtt/light.h"
#include "tests/fuzz/support/json_mutator.h"
#include "tests/fuzz/support/rig.h"

MUTATE_AS_JSON

static void ignore_event(void *context, const char *event)
{
    (void)context;
    (void)event;
}

static void command(struct light *light, struct caller *caller, const cJSON *effects, const cJSON *payload)
{
    struct error error = {0};
    succeeded(light_command(light, caller, effects, payload, &error), &error);
    cJSON *output = caller_ask(caller, "output.get", NULL, &error);
    cJSON *layers = caller_ask(caller, "layers.list", NULL, &error);
    require(output && layers);
    cJSON_Delete(light_observe(light, caller, output, json_member(layers, "layers")));
    cJSON_Delete(output);
    cJSON_Delete(layers);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const char *const zones[] = {NULL, "wan", "ring"};
    static cJSON *effects;
    struct rig rig;
    struct caller caller = {0};
    struct error error;
    rig_init(&rig, NULL);
    require(caller_init(&caller, rig.api, ignore_event, NULL, &error) == 0);
    if (!effects)
        effects = caller_ask(&caller, "effects.list", NULL, &error);
    struct light lights[ARRAY_SIZE(zones)];
    for (size_t i = 0; i < ARRAY_SIZE(zones); i++)
        light_init(&lights[i], zones[i], i == 1);
    for (struct parts parts = {.rest = data, .rest_size = size}; parts_next(&parts);) {
        cJSON *payload;
        if (json_parse(&payload, (const char *)parts.bytes, parts.size, &error) < 0)
            continue;
        for (size_t i = 0; i < ARRAY_SIZE(zones); i++)
            command(&lights[i], &caller, json_member(effects, "effects"), payload);
        cJSON_Delete(payload);
        rig_step(&rig, 100);
    }
    for (size_t i = 0; i < ARRAY_SIZE(zones); i++)
        light_finish(&lights[i]);
    caller_finish(&caller);
    rig_finish(&rig);
    return 0;
}
