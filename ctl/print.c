#include "ctl/print.h"

#include <inttypes.h>
#include <math.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#include "base/text.h"

const cJSON *value_at(const cJSON *json, const char *path)
{
    while (json && path[0]) {
        char key[64];
        size_t length = strcspn(path, ".");
        snprintf(key, sizeof key, "%.*s", (int)length, path);
        json = json_member(json, key);
        path += length + (path[length] != '\0');
    }
    return json;
}

const char *text_at(const cJSON *json, const char *path)
{
    const char *text = cJSON_GetStringValue(value_at(json, path));
    return text ? text : "";
}

double number_at(const cJSON *json, const char *path)
{
    const cJSON *value = value_at(json, path);
    return value && cJSON_IsNumber(value) ? value->valuedouble : 0;
}

bool flag_at(const cJSON *json, const char *path)
{
    return cJSON_IsTrue(value_at(json, path));
}

const cJSON *item_named(const cJSON *list, const char *name)
{
    const cJSON *item;
    cJSON_ArrayForEach(item, list) {
        if (strcmp(text_at(item, "name"), name) == 0)
            return item;
    }
    return NULL;
}

/* cJSON prints 15 digits if they are nearly right, and microseconds since 1970 have 16. */
static void spell_out_integers(cJSON *json)
{
    for (; json; json = json->next) {
        double size = fabs(json->valuedouble);
        if (cJSON_IsNumber(json) && size >= 1e15 && size <= 0x1p53 && size == floor(size) &&
            asprintf(&json->valuestring, "%.0f", json->valuedouble) > 0)
            json->type = cJSON_Raw;
        spell_out_integers(json->child);
    }
}

char *json_exact_text(const cJSON *json, bool indented)
{
    cJSON *copy = cJSON_Duplicate(json, true);
    spell_out_integers(copy);
    char *text = indented ? cJSON_Print(copy) : cJSON_PrintUnformatted(copy);
    cJSON_Delete(copy);
    return text;
}

void print_json(FILE *out, const cJSON *json, bool indented)
{
    char *text = json_exact_text(json, indented);
    /* cJSON leaves DEL and the C1 controls as they are, and lays out with tabs. */
    for (const unsigned char *at = (const unsigned char *)text; at && *at; at++) {
        if (*at == 0x7F)
            fputs("\\u007f", out);
        else if (at[0] == 0xC2 && at[1] >= 0x80 && at[1] < 0xA0)
            fprintf(out, "\\u%04x", *++at);
        else if (*at == '\t')
            fputs(at[-1] == ':' ? " " : "  ", out);
        else
            fputc(*at, out);
    }
    fputc('\n', out);
    free(text);
}

void print_line(const char *format, ...)
{
    char line[2048], escaped[4 * sizeof line];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(line, sizeof line, format, arguments);
    va_end(arguments);
    text_escape(escaped, sizeof escaped, line);
    puts(escaped);
}

struct cell cell_format(const char *format, ...)
{
    struct cell cell;
    va_list arguments;
    va_start(arguments, format);
    if (vsnprintf(cell.text, sizeof cell.text, format, arguments) >= (int)sizeof cell.text)
        memcpy(cell.text + sizeof cell.text - sizeof "...", "...", sizeof "...");
    va_end(arguments);
    return cell;
}

struct cell cell_of(const cJSON *value)
{
    if (!value || cJSON_IsNull(value))
        return cell_format("-");
    if (cJSON_IsString(value))
        return cell_format("%s", value->valuestring);
    if (cJSON_IsBool(value))
        return cell_format("%s", cJSON_IsTrue(value) ? "yes" : "no");
    char *text = json_exact_text(value, false);
    struct cell cell = cell_format("%s", text ? text : "?");
    free(text);
    return cell;
}

struct cell cell_duration(double duration_ms)
{
    static const int64_t lengths_s[] = {86400, 3600, 60, 1};
    static const char units[] = "dhms";
    if (duration_ms < 1000)
        return cell_format("%.0fms", duration_ms);
    if (duration_ms < 60000)
        return cell_format("%.3gs", duration_ms / 1000);
    int64_t seconds = llround(duration_ms / 1000);
    size_t unit = 0;
    while (unit < 2 && seconds < lengths_s[unit])
        unit++;
    struct cell cell = cell_format("%" PRId64 "%c", seconds / lengths_s[unit], units[unit]);
    int64_t rest = seconds % lengths_s[unit] / lengths_s[unit + 1];
    if (rest)
        text_append(cell.text, sizeof cell.text, "%" PRId64 "%c", rest, units[unit + 1]);
    return cell;
}
