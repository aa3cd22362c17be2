#include "ctl/input.h"

#include <string.h>

#include "base/limits.h"
#include "ctl/print.h"
#include "ctl/values.h"

const char *input_path(const char *word)
{
    return strcmp(word, "-") == 0 ? "/dev/stdin" : word;
}

int input_json(struct ctl *ctl, const char *word, cJSON **json)
{
    struct json_document document = {0};
    int status = json_document_load(&document, input_path(word), LIMIT_CONFIG_BYTES, &ctl->error);
    if (status < 0)
        return status;
    *json = ctl_keep(ctl, cJSON_Duplicate(document.root, true));
    json_document_finish(&document);
    return *json ? 0 : error_no_memory(&ctl->error);
}

int input_assign(struct ctl *ctl, size_t first, cJSON *object, const cJSON *described)
{
    int status = 0;
    for (size_t i = first; i < ctl->arguments.count && status == 0; i++)
        status = value_assign(object, ctl->arguments.words[i], described, &ctl->error);
    return status;
}

int input_find_effect(struct ctl *ctl, const char *effect, const cJSON **entry)
{
    if (!effect) {
        const char *layer = ctl->arguments.options[OPTION_NAME];
        int status = ctl_call(ctl, "layers.list", NULL);
        if (status < 0)
            return status;
        effect = text_at(item_named(value_at(ctl->result, "layers"), layer ? layer : "main"), "effect");
    }
    int status = ctl_call(ctl, "effects.list", NULL);
    *entry = item_named(value_at(ctl->result, "effects"), effect);
    return status;
}

int input_effect_params(struct ctl *ctl, size_t first, const char *effect)
{
    /* Only a value that may be either JSON or text is worth a question to the daemon. */
    bool in_doubt = false;
    for (size_t i = first; i < ctl->arguments.count; i++) {
        const char *equals = strchr(ctl->arguments.words[i], '=');
        in_doubt |= equals && value_looks_like_json(equals + 1);
    }
    const cJSON *entry = NULL;
    int status = in_doubt ? input_find_effect(ctl, effect, &entry) : 0;
    if (status < 0 || first >= ctl->arguments.count)
        return status;
    cJSON *params = cJSON_GetObjectItemCaseSensitive(ctl->params, "params");
    return input_assign(ctl, first, params ? params : cJSON_AddObjectToObject(ctl->params, "params"),
                        value_at(entry, "params"));
}
