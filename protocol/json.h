/*
 * JSON, through cJSON. Alone, cJSON takes trailing garbage, invalid UTF-8, duplicate keys, 1e999 and
 * deep nesting, cuts strings at \u0000, matches keys in any case and rounds 16-digit integers when it
 * prints them. So parse, look up and add integers with these calls.
 */
#pragma once

#include <cjson/cJSON.h>
#include <stdbool.h>
#include <stdint.h>

#include "base/error.h"

/* Parses strict JSON. A message starts with "line L, column C". The caller deletes `*json`. */
int json_parse(cJSON **json, const char *text, size_t size, struct error *error);

/* JSON as people write it in a file: comments and trailing commas are allowed. */
struct json_document {
    cJSON *root;
    char *text;
    size_t size;
};

int json_document_parse(struct json_document *document, const char *text, size_t size, struct error *error);

/* Reads a file in any encoding of file_read_text(). Messages name the path. */
int json_document_load(struct json_document *document, const char *path, size_t limit, struct error *error);

/* Puts `name` before an error's message, and the line and column of its node if that is in the document. */
void json_document_locate(const struct json_document *document, const char *name, struct error *error);

void json_document_finish(struct json_document *document);

/* The member with exactly this key, or NULL. `object` may be anything, or NULL. */
const cJSON *json_member(const cJSON *object, const char *key);

/* Reads a number, or a text that holds one in decimal or as 0x hexadecimal. */
bool json_to_number(const cJSON *json, double *number);

/* A value as a message shows it, cut short if it is long: `json_brief(value).text`. */
struct json_brief {
    char text[80];
};

struct json_brief json_brief(const cJSON *json);

/* Adds `item` to an object, or to an array if `key` is NULL. Takes it in every case. Returns it, or NULL. */
cJSON *json_add(cJSON *parent, const char *key, cJSON *item);

/* The same for an integer that is printed with all its digits. */
cJSON *json_add_int(cJSON *parent, const char *key, int64_t value);

/* The same for a measured number, rounded to `digits` significant digits. */
cJSON *json_add_rounded(cJSON *parent, const char *key, double value, int digits);

/* Parses JSON that is part of the program, written with ' for ". NULL without memory. */
cJSON *json_literal(const char *text);
