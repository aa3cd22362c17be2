#include "state/store.h"

#include <dirent.h>
#include <fcntl.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <unistd.h>

#include "base/file.h"
#include "base/log.h"
#include "base/text.h"
#include "state/disk.h"

/* The version that is written, and the highest that is read. */
enum { FORMAT_VERSION = 1 };

struct store {
    /* NULL in memory. */
    char *directory;
    int lock_fd;
    /* Another daemon has the folder. */
    bool is_locked_out;
    struct job_queue queue;
    const struct state_listener *listener;
    /* [{file, moved_to, reason}], which only changes at start-up. */
    cJSON *set_aside;
    /* Why the last write failed, or empty. */
    struct error failure;
};

static void open_directory(struct store *store)
{
    int status = disk_make_folder(store->directory);
    if (status == 0 && access(store->directory, R_OK | W_OK | X_OK) < 0)
        status = error_errno();
    store->lock_fd = open(store->directory, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    store->is_locked_out =
        store->lock_fd >= 0 && flock(store->lock_fd, LOCK_EX | LOCK_NB) < 0 && errno == EWOULDBLOCK;
    if (status == 0 && !store->is_locked_out)
        return;
    error_format(&store->failure, NULL,
                 "nothing can be saved in %s: %s; choose another folder with --state-dir", store->directory,
                 store->is_locked_out ? "another lp586xd is using it" : strerror(-status));
    log_warning("%s", store->failure.message);
}

int store_create(struct store **store, uv_loop_t *loop, const char *directory,
                 const struct state_listener *listener, struct error *error)
{
    struct store *made = *store = calloc(1, sizeof *made);
    if (!made)
        return error_no_memory(error);
    made->lock_fd = -1;
    made->queue.loop = loop;
    made->listener = listener;
    made->set_aside = cJSON_CreateArray();
    made->directory = directory ? strdup(directory) : NULL;
    if (!made->set_aside || (directory && !made->directory))
        return error_no_memory(error);
    if (directory)
        open_directory(made);
    return 0;
}

void store_destroy(struct store *store)
{
    if (!store)
        return;
    if (store->lock_fd >= 0)
        close(store->lock_fd);
    cJSON_Delete(store->set_aside);
    free(store->directory);
    free(store);
}

struct job_queue *store_queue(struct store *store)
{
    return &store->queue;
}

bool store_is_in_memory(const struct store *store)
{
    return !store->directory;
}

/* Paths need not be UTF-8, but JSON must be. */
static void add_path(cJSON *object, const char *key, const char *path)
{
    cJSON *item = json_add(object, key, path ? cJSON_CreateString(path) : cJSON_CreateNull());
    if (item && path)
        text_mend(item->valuestring);
}

cJSON *store_describe(const struct store *store)
{
    cJSON *object = cJSON_CreateObject();
    add_path(object, "directory", store->directory);
    cJSON_AddBoolToObject(object, "ok", !store->failure.message[0]);
    add_path(object, "error", store->failure.message[0] ? store->failure.message : NULL);
    json_add(object, "set_aside", cJSON_Duplicate(store->set_aside, true));
    return object;
}

static int make_path(char path[PATH_MAX], const struct store *store, const char *file)
{
    return snprintf(path, PATH_MAX, "%s/%s", store->directory, file) < PATH_MAX ? 0 : -ENAMETOOLONG;
}

void store_set_aside(struct store *store, const char *file, const char *reason)
{
    char path[PATH_MAX];
    make_path(path, store, file);
    int number = store->is_locked_out ? -EBUSY : disk_set_aside(path);
    snprintf(path, sizeof path, "%s.aside-%d", file, number);
    if (number > 0)
        log_warning("%s; the file is set aside as %s/%s", reason, store->directory, path);
    else
        log_warning("%s; the file cannot be set aside (%s), and is left alone", reason, strerror(-number));
    cJSON *entry = json_add(store->set_aside, NULL, cJSON_CreateObject());
    add_path(entry, "file", file);
    add_path(entry, "moved_to", number > 0 ? path : NULL);
    add_path(entry, "reason", reason);
}

void store_list(struct store *store, const char *folder, void (*visit)(void *context, const char *file),
                void *context)
{
    char path[PATH_MAX];
    if (!store->directory || make_path(path, store, folder) < 0)
        return;
    struct dirent **entries = NULL;
    int count = scandir(path, &entries, NULL, versionsort);
    if (count < 0 && errno != ENOENT && !store->failure.message[0]) {
        struct error error;
        error_format(&error, NULL, "%s: %s", path, strerror(errno));
        store_set_aside(store, folder, error.message);
    }
    while (count-- > 0) {
        char file[2 * NAME_MAX];
        snprintf(file, sizeof file, "%s/%s", folder, entries[count]->d_name);
        const char *suffix = strrchr(file, '.');
        if (suffix && strcmp(suffix, DISK_UNFINISHED_SUFFIX) == 0) {
            if (!store->is_locked_out && make_path(path, store, file) == 0)
                unlink(path);
        } else if (entries[count]->d_name[0] != '.') {
            visit(context, file);
        }
        free(entries[count]);
    }
    free(entries);
}

void store_content_finish(struct store_content *content)
{
    cJSON_Delete(content->json);
    free(content->payload);
    *content = (struct store_content){0};
}

/* Checks the format and the version, and takes them out. */
static int strip_label(cJSON *json, const struct store_format *format, struct error *error)
{
    const char *name = cJSON_GetStringValue(json_member(json, "format"));
    double version;
    if (!name || strcmp(name, format->name) != 0)
        return error_set(error, -EINVAL, "its \"format\" is not \"%s\"", format->name);
    if (!json_to_number(json_member(json, "version"), &version) || version < 1)
        return error_set(error, -EINVAL, "its \"version\" is missing or wrong");
    if (version > FORMAT_VERSION)
        return error_set(error, -EINVAL, "it has version %g, from a newer lp586xd; this one reads up to %d",
                         version, FORMAT_VERSION);
    cJSON_DeleteItemFromObjectCaseSensitive(json, "format");
    cJSON_DeleteItemFromObjectCaseSensitive(json, "version");
    return 0;
}

static int read_content(const char *path, const struct store_format *format, struct store_content *content,
                        struct error *error)
{
    char *data;
    size_t size;
    int status =
        (format->has_payload ? file_read : file_read_text)(path, format->max_bytes, &data, &size, error);
    if (status < 0)
        return status;
    const char *newline = format->has_payload ? memchr(data, '\n', size) : NULL;
    size_t text_size = newline ? (size_t)(newline + 1 - data) : size;
    struct json_document document;
    status = json_document_parse(&document, data, text_size, error);
    *content = (struct store_content){document.root, memmove(data, data + text_size, size - text_size),
                                      size - text_size};
    document.root = NULL;
    json_document_finish(&document);
    if (status == 0)
        status = strip_label(content->json, format, error);
    if (status < 0)
        error_add_context(error, "%s", path);
    return status;
}

bool store_load(struct store *store, const char *file, const struct store_format *format,
                int (*take)(void *context, struct store_content *content, struct error *error), void *context)
{
    char path[PATH_MAX];
    if (!store->directory || make_path(path, store, file) < 0 || access(path, F_OK) < 0)
        return false;
    struct store_content content = {0};
    struct error error;
    int status = read_content(path, format, &content, &error);
    if (status == 0) {
        status = take(context, &content, &error);
        if (status < 0)
            error_add_context(&error, "%s", path);
    }
    store_content_finish(&content);
    if (status < 0)
        store_set_aside(store, file, error.message);
    return status == 0;
}

int store_print(const struct store_format *format, const cJSON *members, char **text, struct error *error)
{
    cJSON *json = cJSON_CreateObject();
    bool made = members && cJSON_AddStringToObject(json, "format", format->name) &&
                json_add_int(json, "version", FORMAT_VERSION);
    for (cJSON *member = made ? members->child : NULL; member && made; member = member->next)
        made = cJSON_AddItemReferenceToObject(json, member->string, member);
    *text = !made ? NULL : format->has_payload ? cJSON_PrintUnformatted(json) : cJSON_Print(json);
    cJSON_Delete(json);
    if (!*text)
        return error_no_memory(error);
    size_t size = strlen(*text) + 1;
    if (size <= format->max_bytes)
        return 0;
    free(*text);
    *text = NULL;
    return error_set(error, -EFBIG, "the file would have %zu bytes, and the limit is %zu", size,
                     format->max_bytes);
}

void store_record(struct store *store, int status, const struct error *error)
{
    bool was_failing = store->failure.message[0];
    if (status < 0 && !was_failing)
        log_error("%s", error->message);
    if (status == 0 && was_failing)
        log_note("saving in %s works again", store->directory ? store->directory : "memory");
    if (status < 0)
        store->failure = *error;
    else
        store->failure.message[0] = '\0';
    if (status < 0 || was_failing)
        state_listener_tell(store->listener, STATE_STORAGE);
}

/* Whether a file is, or is inside, one that could not be used and could not be moved either. */
static bool is_left_alone(const struct store *store, const char *file)
{
    const cJSON *entry;
    cJSON_ArrayForEach(entry, store->set_aside) {
        const char *name = cJSON_GetStringValue(json_member(entry, "file"));
        if (name && cJSON_IsNull(json_member(entry, "moved_to")) && strncmp(name, file, strlen(name)) == 0)
            return true;
    }
    return false;
}

static int check_writable(const struct store *store, const char *file, struct error *error)
{
    if (store->is_locked_out)
        return error_set(error, -EACCES,
                         "cannot write in %s: another lp586xd was using it when this one started",
                         store->directory);
    if (is_left_alone(store, file))
        return error_set(error, -EACCES,
                         "will not overwrite %s/%s, which could not be read; move it away and restart",
                         store->directory, file);
    return 0;
}

static int blame_disk(int status)
{
    return status == -ENOENT || status == -EINVAL || status == -EFBIG || status == -EBUSY ? -EIO : status;
}

/* Without `text`, removes the file. */
static int change_file(const struct store *store, const char *file, const char *text, const void *payload,
                       size_t payload_size, struct error *error)
{
    int status = check_writable(store, file, error);
    if (status < 0 || !store->directory)
        return status;
    char path[PATH_MAX];
    status = make_path(path, store, file);
    if (status == 0)
        status = text ? disk_replace(path, text, payload, payload_size) : disk_remove(path);
    if (status == 0)
        return 0;
    return error_set(error, blame_disk(status), "cannot %s %s: %s", text ? "write" : "remove", path,
                     strerror(-status));
}

int store_write(const struct store *store, const char *file, const char *text, const void *payload,
                size_t payload_size, struct error *error)
{
    return change_file(store, file, text, payload, payload_size, error);
}

int store_remove(const struct store *store, const char *file, struct error *error)
{
    return change_file(store, file, NULL, NULL, 0, error);
}

int store_read(const struct store *store, const char *file, const struct store_format *format,
               struct store_content *content, struct error *error)
{
    char path[PATH_MAX];
    make_path(path, store, file);
    return blame_disk(read_content(path, format, content, error));
}
