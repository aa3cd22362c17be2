#include "protocol/json.h"

#include <ctype.h>
#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/file.h"
#include "base/text.h"
#include "protocol/json_scan.h"

struct key {
    const cJSON *member;
    size_t position;
};

static int compare_keys(const void *left, const void *right)
{
    const struct key *a = left;
    const struct key *b = right;
    int order = strcmp(a->member->string, b->member->string);
    return order ? order : a->position < b->position ? -1 : 1;
}

/* Sorts, because comparing each key with every other would hold up the loop on a large object. */
static int check_own_keys(const cJSON *object, struct error *error)
{
    size_t count = cJSON_GetArraySize(object);
    if (count < 2)
        return 0;
    struct key *keys = calloc(count, sizeof *keys);
    if (!keys)
        return error_no_memory(error);
    const cJSON *member = object->child;
    for (size_t i = 0; i < count; i++, member = member->next)
        keys[i] = (struct key){member, i};
    qsort(keys, count, sizeof *keys, compare_keys);
    int status = 0;
    for (size_t i = 1; i < count && status == 0; i++) {
        member = keys[i].member;
        if (strcmp(keys[i - 1].member->string, member->string) == 0)
            status = error_at(error, member, "duplicate key \"%.64s\", as %s and as %s; give it once",
                              member->string, json_brief(keys[i - 1].member).text, json_brief(member).text);
    }
    free(keys);
    return status;
}

static int check_keys(const cJSON *json, struct error *error)
{
    int status = cJSON_IsObject(json) ? check_own_keys(json, error) : 0;
    for (const cJSON *child = json->child; child && status == 0; child = child->next)
        status = check_keys(child, error);
    return status;
}

/* Counts the values before `node` in document order. Returns whether it was found. */
static bool count_up_to(const cJSON *json, const void *node, size_t *count)
{
    if (json == node)
        return true;
    ++*count;
    for (const cJSON *child = json->child; child; child = child->next) {
        if (count_up_to(child, node, count))
            return true;
    }
    return false;
}

static void locate(const cJSON *root, const char *text, size_t size, struct error *error)
{
    size_t value_number = 0;
    if (root && error->node && count_up_to(root, error->node, &value_number))
        json_scan_locate(text, size, value_number, error);
    error->node = NULL;
}

static int parse(cJSON **json, const char *text, size_t size, char *blanked, struct error *error)
{
    *json = NULL;
    int status = json_scan(text, size, blanked, error);
    if (status < 0)
        return status;
    cJSON *root = cJSON_ParseWithLength(blanked ? blanked : text, size);
    if (!root)
        return error_no_memory(error);
    status = check_keys(root, error);
    if (status < 0) {
        locate(root, text, size, error);
        cJSON_Delete(root);
        return status;
    }
    *json = root;
    return 0;
}

int json_parse(cJSON **json, const char *text, size_t size, struct error *error)
{
    return parse(json, text, size, NULL, error);
}

int json_document_parse(struct json_document *document, const char *text, size_t size, struct error *error)
{
    *document = (struct json_document){.text = malloc(size + 1), .size = size};
    if (!document->text)
        return error_no_memory(error);
    memcpy(document->text, text, size);
    int status = parse(&document->root, text, size, document->text, error);
    memcpy(document->text, text, size);
    if (status < 0)
        json_document_finish(document);
    return status;
}

int json_document_load(struct json_document *document, const char *path, size_t limit, struct error *error)
{
    char *text;
    size_t size;
    *document = (struct json_document){0};
    int status = file_read_text(path, limit, &text, &size, error);
    if (status < 0)
        return status;
    status = json_document_parse(document, text, size, error);
    free(text);
    if (status < 0)
        error_add_context(error, "%s", path);
    return status;
}

void json_document_locate(const struct json_document *document, const char *name, struct error *error)
{
    locate(document->root, document->text, document->size, error);
    error_add_context(error, "%s", name);
}

void json_document_finish(struct json_document *document)
{
    cJSON_Delete(document->root);
    free(document->text);
    *document = (struct json_document){0};
}

const cJSON *json_member(const cJSON *object, const char *key)
{
    return cJSON_IsObject(object) ? cJSON_GetObjectItemCaseSensitive(object, key) : NULL;
}

bool json_to_number(const cJSON *json, double *number)
{
    if (cJSON_IsNumber(json)) {
        *number = json->valuedouble;
        return true;
    }
    if (!cJSON_IsString(json) && !cJSON_IsRaw(json))
        return false;
    char *end;
    *number = strtod(json->valuestring, &end);
    return end > json->valuestring && end[strspn(end, " \t")] == '\0' && isfinite(*number);
}

struct json_brief json_brief(const cJSON *json)
{
    enum { SHOWN = 60 };
    struct json_brief brief = {"nothing"};
    char *text = json ? cJSON_PrintUnformatted(json) : NULL;
    if (!text)
        return brief;
    size_t length = strnlen(text, SHOWN);
    while (length && (text[length] & 0xC0) == 0x80)
        length--;
    snprintf(brief.text, sizeof brief.text, "%.*s%s", (int)length, text, text[length] ? "..." : "");
    cJSON_free(text);
    return brief;
}

cJSON *json_add(cJSON *parent, const char *key, cJSON *item)
{
    if (key ? cJSON_AddItemToObject(parent, key, item) : cJSON_AddItemToArray(parent, item))
        return item;
    cJSON_Delete(item);
    return NULL;
}

cJSON *json_add_int(cJSON *parent, const char *key, int64_t value)
{
    /* cJSON prints 15 digits faithfully. */
    const int64_t exact = INT64_C(1000000000000000);
    if (value > -exact && value < exact)
        return json_add(parent, key, cJSON_CreateNumber((double)value));
    char digits[24];
    snprintf(digits, sizeof digits, "%" PRId64, value);
    return json_add(parent, key, cJSON_CreateRaw(digits));
}

cJSON *json_add_rounded(cJSON *parent, const char *key, double value, int digits)
{
    char text[32];
    snprintf(text, sizeof text, "%.*g", digits, value);
    return json_add(parent, key, cJSON_CreateNumber(strtod(text, NULL)));
}

cJSON *json_literal(const char *text)
{
    char *copy = strdup(text);
    if (!copy)
        return NULL;
    for (char *quote = copy; (quote = strchr(quote, '\''));)
        *quote = '"';
    cJSON *json = cJSON_Parse(copy);
    free(copy);
    return json;
}
