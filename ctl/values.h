/* Values as people type them. */
#pragma once

#include "protocol/json.h"

/* "500ms", "30s", "1.5m", "1h30m", "2d" or "0". A number without a unit is refused: it could mean either. */
int value_duration(const char *text, int64_t *duration_ms, struct error *error);

/* From 0 to 1, or from 0% to 100%. */
int value_share(const char *text, double *share, struct error *error);

/* A list, an object or null. */
bool value_looks_like_json(const char *text);

/*
 * Adds KEY=VALUE or KEY:=JSON to an object. The daemon reads numbers and switches from text, so VALUE is sent
 * as text unless it looks like JSON. Even then it is text if `described`, a list of {name, type} or NULL,
 * says that KEY is one.
 */
int value_assign(cJSON *object, const char *word, const cJSON *described, struct error *error);

/* Appends text to a URL, percent-encoded. */
void value_append_encoded(char *out, size_t size, const char *text);
