#include "tests/fuzz/support/json_mutator.h"

#include <stdlib.h>
#include <string.h>

#include "effects/effect.h"
#include "protocol/params.h"
#include "tests/support/check.h"

size_t LLVMFuzzerMutate(uint8_t *data, size_t size, size_t max_size);

/* Values at the edges of the types and ranges that the daemon uses. */
static const char edges[] =
    "[null, true, false, '', [], {}, [[]], [null], 0, -0.0, 1, -1, 2, 3, 0.5, 1e-7, 1e-45, 5e-324, 17, 18, "
    "19, 50,"
    " 100, 198, 255, 256, 1000, 1024, 4095, 4096, 65535, 65536, 1000000, -1000000, 86400000, 31536000000,"
    " 2147483647, 2147483648, -2147483648, 4294967295, 1e12, 9007199254740991, -9007199254740991, 1e19, 1e39,"
    " -1e308, '0x7f', 'nan', '#fff', 'red', [0, 0, 255], 'main', 'wan', 'ring', '%s%n', "
    "'\\u0001\\u00e9\\ud83d\\udca1']";

struct choice {
    uint64_t *seed;
    uint32_t count;
    cJSON *parent, *node;
};

/* Reservoir sampling over all the values below `parent`. */
static void choose(struct choice *choice, cJSON *parent)
{
    for (cJSON *node = parent->child; node; node = node->next) {
        if (test_random(choice->seed, ++choice->count) == 0) {
            choice->parent = parent;
            choice->node = node;
        }
        choose(choice, node);
    }
}

static cJSON *make_edge(uint64_t *seed)
{
    static cJSON *list;
    if (!list)
        list = json_literal(edges);
    return cJSON_Duplicate(cJSON_GetArrayItem(list, (int)test_random(seed, cJSON_GetArraySize(list))), true);
}

static cJSON *make_text(const char *old, uint64_t *seed)
{
    char text[600] = "";
    size_t length = MIN(strlen(old), sizeof text - 1);
    memcpy(text, old, length);
    if (length && test_random(seed, 4) == 0) {
        for (size_t i = length, end = test_random(seed, sizeof text); i < end; i++)
            text[i] = text[i - length];
    } else {
        text[LLVMFuzzerMutate((uint8_t *)text, length, sizeof text - 1)] = '\0';
    }
    return cJSON_CreateString(text);
}

static cJSON *make_value(const struct param *param, uint64_t *seed)
{
    uint32_t count = 0;
    if (param->type == PARAM_CHOICE) {
        while (param->choices[count])
            count++;
        return cJSON_CreateString(param->choices[test_random(seed, MAX(count, 1))]);
    }
    if (param->type == PARAM_BOOL)
        return cJSON_CreateBool(test_random(seed, 2) == 0);
    if (param->type == PARAM_INT || param->type == PARAM_NUMBER)
        return cJSON_CreateNumber(test_random(seed, 2) ? param->min : param->max);
    return param->fallback ? make_text(param->fallback, seed) : make_edge(seed);
}

/* Any effect, with some of its parameters at their bounds: seeds need not keep up with the effects. */
static void change_effect(cJSON *layer, uint64_t *seed)
{
    uint32_t count = 1;
    while (effect_list[count])
        count++;
    const struct effect *effect = effect_list[test_random(seed, count)];
    cJSON_DeleteItemFromObject(layer, "effect");
    cJSON_DeleteItemFromObject(layer, "params");
    cJSON_AddStringToObject(layer, "effect", effect->name);
    cJSON *params = cJSON_AddObjectToObject(layer, "params");
    struct param flat[PARAMS_MAX];
    for (size_t i = params_flatten(effect->params, flat); i-- > 0;) {
        if (test_random(seed, 3) == 0)
            json_add(params, flat[i].name, make_value(&flat[i], seed));
    }
}

static void change(cJSON *root, uint64_t *seed)
{
    struct choice at = {.seed = seed}, other = at;
    choose(&at, root);
    choose(&other, root);
    if (!at.node || !other.node)
        return;
    uint32_t kind = test_random(seed, 8);
    cJSON *made = NULL;
    if (kind < 4 && json_member(at.parent, "effect") && test_random(seed, 2)) {
        change_effect(at.parent, seed);
        return;
    }
    if (kind == 0) {
        cJSON_Delete(cJSON_DetachItemViaPointer(at.parent, at.node));
        return;
    }
    if (kind == 1) {
        const cJSON *model = cJSON_IsArray(at.parent) ? at.node : other.node;
        json_add(at.parent, model->string, cJSON_Duplicate(model, true));
        return;
    }
    if (kind == 2)
        made = cJSON_Duplicate(other.node, true);
    else if (kind < 5 && cJSON_IsString(at.node))
        made = make_text(at.node->valuestring, seed);
    else if (kind < 5 && cJSON_IsNumber(at.node))
        made = cJSON_CreateNumber(at.node->valuedouble + test_random(seed, 9) - 4);
    else
        made = make_edge(seed);
    free(made->string);
    made->string = at.node->string ? strdup(at.node->string) : NULL;
    cJSON_ReplaceItemViaPointer(at.parent, at.node, made);
}

size_t json_mutate(uint8_t *data, size_t size, size_t max_size, unsigned seed)
{
    uint64_t state = seed;
    uint8_t *start = data, *end = data + size, *point = data + test_random(&state, size + 1);
    for (uint8_t *mark; (mark = memmem(start, end - start, PART_SEPARATOR, strlen(PART_SEPARATOR)));) {
        if (mark >= point)
            end = mark;
        else
            start = mark + strlen(PART_SEPARATOR);
    }
    cJSON *json = test_random(&state, 2) ? cJSON_ParseWithLength((const char *)start, end - start) : NULL;
    if (json)
        change(json, &state);
    char *text = json ? cJSON_PrintUnformatted(json) : NULL;
    size_t length = text ? strlen(text) : 0, new_size = size - (end - start) + length;
    if (text && new_size <= max_size) {
        memmove(start + length, end, data + size - end);
        memcpy(start, text, length); /* NOLINT(bugprone-not-null-terminated-result) */
    } else {
        new_size = LLVMFuzzerMutate(data, size, max_size);
    }
    free(text);
    cJSON_Delete(json);
    return new_size;
}
