#include "ctl/values.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/text.h"

/* Reads a number and its unit, and moves past them. Negative if there are none. */
static double take_span_ms(const char **text)
{
    static const struct {
        const char *name;
        double length_ms;
    } units[] = {{"ms", 1}, {"s", 1e3}, {"min", 60e3}, {"m", 60e3}, {"h", 3600e3}, {"d", 86400e3}};
    char *end;
    double number = strtod(*text, &end);
    if (end == *text || end != *text + strspn(*text, "0123456789."))
        return -1;
    for (size_t i = 0; i < ARRAY_SIZE(units); i++) {
        size_t length = strlen(units[i].name);
        if (strncmp(end, units[i].name, length) == 0) {
            *text = end + length;
            return number * units[i].length_ms;
        }
    }
    return -1;
}

int value_duration(const char *text, int64_t *duration_ms, struct error *error)
{
    /* Thirty years, which still fits in nanoseconds. */
    static const double longest_ms = 1e12;
    double total_ms = 0;
    const char *rest = text;
    while (strcmp(text, "0") != 0 && (*rest || rest == text)) {
        double span_ms = take_span_ms(&rest);
        if (span_ms < 0)
            return error_set(error, -EINVAL,
                             "\"%s\" is not a duration; give a number and its unit, such as 500ms, 30s, 5m, "
                             "1h30m or 2d",
                             text);
        total_ms += span_ms;
    }
    if (total_ms > longest_ms)
        return error_set(error, -EINVAL, "\"%s\" is too long", text);
    /* To the daemon 0 means for ever, so a tiny duration must not round to it. */
    *duration_ms = total_ms > 0 ? MAX(llround(total_ms), 1) : 0;
    return 0;
}

int value_share(const char *text, double *share, struct error *error)
{
    char *end;
    double number = strtod(text, &end);
    bool percent = strcmp(end, "%") == 0;
    *share = percent ? number / 100 : number;
    /* A sign would suggest a step from the present value. */
    if (end == text || strchr("+-", text[0]) || (*end && !percent) || !(*share >= 0 && *share <= 1))
        return error_set(error, -EINVAL, "\"%s\" is not allowed; give 0 to 1, or 0%% to 100%%", text);
    return 0;
}

bool value_looks_like_json(const char *text)
{
    text += strspn(text, " \t\r\n");
    return text[0] == '[' || text[0] == '{' || strcmp(text, "null") == 0;
}

static bool is_text(const cJSON *described, const char *key)
{
    const cJSON *param;
    cJSON_ArrayForEach(param, described) {
        const char *name = cJSON_GetStringValue(json_member(param, "name"));
        const char *type = cJSON_GetStringValue(json_member(param, "type"));
        if (name && type && strcmp(name, key) == 0)
            return strcmp(type, "text") == 0 || strcmp(type, "image") == 0;
    }
    return false;
}

int value_assign(cJSON *object, const char *word, const cJSON *described, struct error *error)
{
    char key[128];
    size_t length = strcspn(word, "=");
    bool forced = length > 0 && word[length - 1] == ':';
    if (!word[length] || length == (size_t)forced || length >= sizeof key)
        return error_set(error, -EINVAL, "\"%s\" is not KEY=VALUE", word);
    const char *text = word + length + 1;
    memcpy(key, word, length - forced);
    key[length - forced] = '\0';

    cJSON *value = NULL;
    if (forced || (value_looks_like_json(text) && !is_text(described, key))) {
        int status = json_parse(&value, text, strlen(text), error);
        if (status < 0) {
            error_add_context(error, "the JSON of %s", key);
            return status;
        }
    }
    cJSON_DeleteItemFromObjectCaseSensitive(object, key);
    return json_add(object, key, value ? value : cJSON_CreateString(text)) ? 0 : error_no_memory(error);
}

void value_append_encoded(char *out, size_t size, const char *text)
{
    for (const unsigned char *at = (const unsigned char *)text; *at; at++) {
        if ((*at < 0x80 && isalnum(*at)) || *at == '-' || *at == '_')
            text_append(out, size, "%c", *at);
        else
            text_append(out, size, "%%%02X", *at);
    }
}
