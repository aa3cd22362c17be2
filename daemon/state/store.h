/* The state folder: files that carry a format and a version, and what has gone wrong with them. */
#pragma once

#include "protocol/json.h"
#include "state/job_queue.h"
#include "state/topics.h"

struct store;

struct store_format {
    /* The "format" member of such a file. */
    const char *name;
    /* The largest file. */
    size_t max_bytes;
    /* The JSON takes one line, and raw bytes follow it. */
    bool has_payload;
};

/* What a file holds, apart from its format and version. */
struct store_content {
    cJSON *json;
    void *payload;
    size_t payload_size;
};

/* A folder that cannot be used is reported, and is no failure. With NULL, writes succeed and do nothing. */
int store_create(struct store **store, uv_loop_t *loop, const char *directory,
                 const struct state_listener *listener, struct error *error);
void store_destroy(struct store *store);

struct job_queue *store_queue(struct store *store);
bool store_is_in_memory(const struct store *store);

/* The result of storage.get. */
cJSON *store_describe(const struct store *store);

/* At start-up. These block. A `file` is a path within the folder. */

/* Calls `visit` for each file in a folder, in reverse order of names, and removes those left half written. */
void store_list(struct store *store, const char *folder, void (*visit)(void *context, const char *file),
                void *context);

/*
 * Hands a file's content to `take`, which may move members out of it. A file that is damaged, newer, or
 * refused by `take` is set aside. Returns whether it was taken.
 */
bool store_load(struct store *store, const char *file, const struct store_format *format,
                int (*take)(void *context, struct store_content *content, struct error *error),
                void *context);

/* Keeps a file that was taken only in part, under another name. */
void store_set_aside(struct store *store, const char *file, const char *reason);

/* On the loop. */

/* The text of a file with these members. The caller frees it. */
int store_print(const struct store_format *format, const cJSON *members, char **text, struct error *error);

/* Tells the store how a write or a removal went. */
void store_record(struct store *store, int status, const struct error *error);

/* In a job's work(). A failure is never -ENOENT, -EINVAL, -EFBIG or -EBUSY, which blame the request. */

int store_write(const struct store *store, const char *file, const char *text, const void *payload,
                size_t payload_size, struct error *error);
int store_remove(const struct store *store, const char *file, struct error *error);
int store_read(const struct store *store, const char *file, const struct store_format *format,
               struct store_content *content, struct error *error);

void store_content_finish(struct store_content *content);
