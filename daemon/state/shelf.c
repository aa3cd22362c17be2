#include "state/shelf.h"

#include <stdlib.h>
#include <string.h>

#include "base/text.h"
#include "protocol/params.h"

/* One request on its way through the queue. */
struct errand {
    struct job job;
    struct shelf *shelf;
    struct shelf_reply reply;
    /* What is to be saved, or else the name and the file that are meant. */
    struct shelf_item *item;
    char *text;
    size_t free_memory_bytes;
    bool used_disk;
};

static void destroy_item(const struct shelf *shelf, struct shelf_item *item)
{
    if (item && item->prepared)
        shelf->kind->release(item->prepared);
    if (item)
        store_content_finish(&item->content);
    free(item);
}

/* The place of the first item whose name is not before this one. */
static size_t find_place(const struct shelf *shelf, const char *name)
{
    size_t place = 0;
    while (place < shelf->count && strcmp(shelf->items[place]->name, name) < 0)
        place++;
    return place;
}

const struct shelf_item *shelf_find(const struct shelf *shelf, const char *name, struct error *error)
{
    size_t place = find_place(shelf, name);
    if (place < shelf->count && strcmp(shelf->items[place]->name, name) == 0)
        return shelf->items[place];
    if (!error)
        return NULL;
    char known[400] = "";
    for (size_t i = 0; i < shelf->count; i++)
        text_append_item(known, sizeof known, shelf->items[i]->name, i, shelf->count);
    error_format(error, NULL, "there is no %s \"%s\"%s%s", shelf->kind->noun, name,
                 shelf->count ? "; give " : "", known);
    return NULL;
}

/* Takes the item of this name out of the list, if there is one. */
static struct shelf_item *take_out(struct shelf *shelf, const char *name)
{
    if (!shelf_find(shelf, name, NULL))
        return NULL;
    size_t place = find_place(shelf, name);
    struct shelf_item *item = shelf->items[place];
    memmove(shelf->items + place, shelf->items + place + 1,
            (--shelf->count - place) * sizeof(struct shelf_item *));
    return item;
}

static void insert(struct shelf *shelf, struct shelf_item *item)
{
    if (!store_is_in_memory(shelf->store)) {
        free(item->content.payload);
        item->content.payload = NULL;
    }
    size_t place = find_place(shelf, item->name);
    memmove(shelf->items + place + 1, shelf->items + place,
            (shelf->count++ - place) * sizeof(struct shelf_item *));
    shelf->items[place] = item;
}

static int read_name(const cJSON *json, char name[NAME_SIZE], struct error *error)
{
    static const struct param param = {.type = PARAM_TEXT, .size = NAME_SIZE, .min = 1};
    if (!json)
        return error_set(error, -EINVAL, "\"name\" is missing");
    int status = param_read(&param, json, name, error);
    return status < 0 ? error_within(error, status, "name") : 0;
}

/* Checks that there is a place for this name, and says how much memory the others leave. */
static int find_room(const struct shelf *shelf, const char *name, size_t *memory_bytes, struct error *error)
{
    const struct shelf_item *old = shelf_find(shelf, name, NULL);
    if (!old && shelf->count == shelf->kind->max_count)
        return error_set(error, -ENOSPC, "there are %zu %s, which is the limit; delete one first",
                         shelf->count, shelf->kind->folder);
    *memory_bytes = shelf->kind->max_memory_bytes;
    for (size_t i = 0; i < shelf->count; i++)
        *memory_bytes -= shelf->items[i] == old ? 0 : shelf->items[i]->memory_bytes;
    return 0;
}

static int prepare(const struct shelf *shelf, struct shelf_item *item, size_t free_bytes, struct error *error)
{
    int status = shelf->kind->prepare(shelf->context, item, error);
    if (status == 0 && item->memory_bytes > free_bytes)
        return error_set(error, -ENOSPC,
                         "it needs %zu bytes of memory, and the other %s leave %zu; delete some first",
                         item->memory_bytes, shelf->kind->folder, free_bytes);
    return status;
}

struct loading {
    struct shelf *shelf;
    struct shelf_item *item;
};

static int take_loaded(void *context, struct store_content *content, struct error *error)
{
    const struct loading *loading = context;
    struct shelf_item *item = loading->item;
    item->content = *content;
    *content = (struct store_content){0};
    size_t free_bytes = 0;
    int status = read_name(json_member(item->content.json, "name"), item->name, error);
    const struct shelf_item *twin = status == 0 ? shelf_find(loading->shelf, item->name, NULL) : NULL;
    if (twin)
        return error_set(error, -EEXIST, "%s has the same name, \"%s\"", twin->file, item->name);
    if (status == 0)
        status = find_room(loading->shelf, item->name, &free_bytes, error);
    return status < 0 ? status : prepare(loading->shelf, item, free_bytes, error);
}

static void load(void *context, const char *file)
{
    struct shelf *shelf = context;
    /* The number of a file that is set aside, or cannot be loaded, is not used again either. */
    unsigned long long number = strtoull(strchr(file, '/') + 1, NULL, 10);
    if (number >= shelf->next_number && number < LLONG_MAX)
        shelf->next_number = number + 1;
    const char *extension = strrchr(file, '.');
    if (!extension || strcasecmp(extension, shelf->kind->extension) != 0)
        return;
    struct loading loading = {shelf, calloc(1, sizeof *loading.item)};
    if (loading.item && store_load(shelf->store, file, &shelf->kind->format, take_loaded, &loading)) {
        snprintf(loading.item->file, sizeof loading.item->file, "%s", file);
        insert(shelf, loading.item);
    } else {
        destroy_item(shelf, loading.item);
    }
}

int shelf_init(struct shelf *shelf, const struct shelf_kind *kind, struct store *store, void *context,
               struct error *error)
{
    *shelf = (struct shelf){.kind = kind, .store = store, .context = context, .next_number = 1};
    shelf->items = calloc(kind->max_count, sizeof(struct shelf_item *));
    if (!shelf->items)
        return error_no_memory(error);
    store_list(store, kind->folder, load, shelf);
    return 0;
}

void shelf_finish(struct shelf *shelf)
{
    for (size_t i = 0; i < shelf->count; i++)
        destroy_item(shelf, shelf->items[i]);
    free(shelf->items);
    *shelf = (struct shelf){0};
}

static struct errand *errand_of(struct job *job)
{
    return CONTAINER_OF(job, struct errand, job);
}

/* Replies, with `item` if all went well, and frees the errand. */
static void end_errand(struct errand *errand, int status, const struct shelf_item *item)
{
    if (errand->used_disk)
        store_record(errand->shelf->store, status, &errand->job.error);
    errand->reply.done(errand->reply.context, status, &errand->job.error, status == 0 ? item : NULL);
    destroy_item(errand->shelf, errand->item);
    free(errand->text);
    free(errand);
}

/* Replies and returns NULL if memory ran out or the name is no name. */
static struct errand *create_errand(struct shelf *shelf, const cJSON *name, struct shelf_reply reply)
{
    struct error error;
    struct errand *errand = calloc(1, sizeof *errand);
    struct shelf_item *item = calloc(1, sizeof *item);
    int status = errand && item && name ? read_name(name, item->name, &error) : error_no_memory(&error);
    if (status == 0 && errand) {
        *errand = (struct errand){.shelf = shelf, .reply = reply, .item = item};
        return errand;
    }
    free(errand);
    free(item);
    reply.done(reply.context, status, &error, NULL);
    return NULL;
}

static int begin_put(struct job *job)
{
    struct errand *errand = errand_of(job);
    struct shelf *shelf = errand->shelf;
    struct shelf_item *item = errand->item;
    int status = shelf->kind->admit ? shelf->kind->admit(shelf->context, item, &job->error) : 0;
    if (status < 0)
        return status;
    const struct shelf_item *old = shelf_find(shelf, item->name, NULL);
    if (old)
        memcpy(item->file, old->file, sizeof item->file);
    else
        snprintf(item->file, sizeof item->file, "%s/%llu%s", shelf->kind->folder, shelf->next_number++,
                 shelf->kind->extension);
    return find_room(shelf, item->name, &errand->free_memory_bytes, &job->error);
}

static int work_put(struct job *job)
{
    struct errand *errand = errand_of(job);
    struct shelf_item *item = errand->item;
    int status = prepare(errand->shelf, item, errand->free_memory_bytes, &job->error);
    if (status < 0) {
        error_add_context(&job->error, "%s \"%s\"", errand->shelf->kind->noun, item->name);
        return status;
    }
    errand->used_disk = true;
    return store_write(errand->shelf->store, item->file, errand->text, item->content.payload,
                       item->content.payload_size, &job->error);
}

/* Ends a put or a removal: the errand is left with the item that has gone, if any, to free it. */
static void end_change(struct job *job, int status)
{
    struct errand *errand = errand_of(job);
    struct shelf *shelf = errand->shelf;
    struct shelf_item *item = errand->item;
    bool is_put = errand->text;
    if (status == 0) {
        errand->item = take_out(shelf, item->name);
        if (is_put)
            insert(shelf, item);
        else
            destroy_item(shelf, item);
        shelf->kind->changed(shelf->context);
    }
    end_errand(errand, status, is_put ? item : NULL);
}

void shelf_put(struct shelf *shelf, struct store_content content, struct shelf_reply reply)
{
    struct errand *errand = create_errand(shelf, json_member(content.json, "name"), reply);
    if (!errand) {
        store_content_finish(&content);
        return;
    }
    errand->item->content = content;
    errand->job = (struct job){.begin = begin_put, .work = work_put, .end = end_change};
    int status = store_print(&shelf->kind->format, content.json, &errand->text, &errand->job.error);
    if (status < 0) {
        end_errand(errand, status, NULL);
        return;
    }
    errand->job.bytes = strlen(errand->text) + content.payload_size;
    job_queue_submit(store_queue(shelf->store), &errand->job);
}

static int begin_lookup(struct job *job)
{
    struct errand *errand = errand_of(job);
    const struct shelf_item *item = shelf_find(errand->shelf, errand->item->name, &job->error);
    if (!item)
        return -ENOENT;
    memcpy(errand->item->file, item->file, sizeof item->file);
    return 0;
}

static int work_remove(struct job *job)
{
    struct errand *errand = errand_of(job);
    errand->used_disk = true;
    return store_remove(errand->shelf->store, errand->item->file, &job->error);
}

static int work_fetch(struct job *job)
{
    struct errand *errand = errand_of(job);
    const struct shelf *shelf = errand->shelf;
    if (store_is_in_memory(shelf->store))
        return 0;
    return store_read(shelf->store, errand->item->file, &shelf->kind->format, &errand->item->content,
                      &job->error);
}

static void end_fetch(struct job *job, int status)
{
    struct errand *errand = errand_of(job);
    struct shelf_item whole = {0};
    if (status == 0)
        whole = *shelf_find(errand->shelf, errand->item->name, NULL);
    if (errand->item->content.json)
        whole.content = errand->item->content;
    end_errand(errand, status, &whole);
}

static void submit_named(struct shelf *shelf, const char *name, struct job job, struct shelf_reply reply)
{
    const cJSON text = {.type = cJSON_String, .valuestring = (char *)name};
    struct errand *errand = create_errand(shelf, &text, reply);
    if (!errand)
        return;
    errand->job = job;
    errand->job.bytes = sizeof *errand;
    job_queue_submit(store_queue(shelf->store), &errand->job);
}

void shelf_remove(struct shelf *shelf, const char *name, struct shelf_reply reply)
{
    submit_named(shelf, name, (struct job){.begin = begin_lookup, .work = work_remove, .end = end_change},
                 reply);
}

void shelf_fetch(struct shelf *shelf, const char *name, struct shelf_reply reply)
{
    submit_named(shelf, name, (struct job){.begin = begin_lookup, .work = work_fetch, .end = end_fetch},
                 reply);
}

static void end_wait(struct job *job, int status)
{
    end_errand(errand_of(job), status, NULL);
}

void shelf_wait(struct shelf *shelf, const char *name, struct shelf_reply reply)
{
    submit_named(shelf, name, (struct job){.end = end_wait}, reply);
}

bool shelf_is_busy_with(const struct shelf *shelf, const char *name)
{
    for (struct job *job = store_queue(shelf->store)->first; job; job = job->next) {
        if (job->end == end_change && errand_of(job)->shelf == shelf &&
            strcmp(errand_of(job)->item->name, name) == 0)
            return true;
    }
    return false;
}
