/* What commands take besides options: KEY=VALUE words, and JSON files. */
#pragma once

#include "ctl/client.h"

/* What messages call the file that a word names. "-" is standard input. */
const char *input_name(const char *word);

/* Reads it with file_read() or file_read_text(). The caller frees `*data`. */
typedef int input_reader(const char *path, size_t limit, char **data, size_t *size, struct error *error);
int input_read(const char *word, input_reader *reader, size_t limit, char **data, size_t *size,
               struct error *error);

/* Reads a JSON file as people write it. `ctl` keeps the result. */
int input_json(struct ctl *ctl, const char *word, cJSON **json);

/* Adds the words from `first` on to an object. `described` is as for value_assign(). */
int input_assign(struct ctl *ctl, size_t first, cJSON *object, const cJSON *described);

/* Adds them as the "params" of an effect; NULL is the one that the layer has. */
int input_effect_params(struct ctl *ctl, size_t first, const char *effect);

/* Asks for an effect's entry in effects.list. NULL is the one that the layer has. `*entry` is NULL if
 * unknown. */
int input_find_effect(struct ctl *ctl, const char *effect, const cJSON **entry);
