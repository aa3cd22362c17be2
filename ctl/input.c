#include "ctl/input.h"

#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#include "base/file.h"
#include "base/limits.h"
#include "ctl/print.h"
#include "ctl/values.h"

const char *input_name(const char *word)
{
    return strcmp(word, "-") == 0 ? "standard input" : word;
}

static int copy_standard_input(int fd, size_t limit, struct error *error)
{
    char chunk[16 * 1024];
    for (size_t total = 0, size; (size = fread(chunk, 1, sizeof chunk, stdin)) > 0;) {
        total += size;
        if (total > limit)
            return error_set(error, -EFBIG, "standard input has more than %zu bytes", limit);
        if (write(fd, chunk, size) != (ssize_t)size)
            return error_no_memory(error);
    }
    return ferror(stdin) ? error_set(error, -EIO, "cannot read standard input: %s", strerror(errno)) : 0;
}

int input_read(const char *word, input_reader *reader, size_t limit, char **data, size_t *size,
               struct error *error)
{
    if (strcmp(word, "-") != 0)
        return reader(word, limit, data, size, error);
    /* Through a copy, since /dev/stdin cannot be opened if it is a socket or another user's pipe. */
    int fd = memfd_create("standard input", MFD_CLOEXEC);
    if (fd < 0)
        return error_set(error, -EIO, "cannot keep standard input: %s", strerror(errno));
    int status = copy_standard_input(fd, limit, error);
    if (status == 0)
        status = reader(cell_format("/proc/self/fd/%d", fd).text, limit, data, size, error);
    close(fd);
    return status;
}

int input_json(struct ctl *ctl, const char *word, cJSON **json)
{
    char *text = NULL;
    size_t size = 0;
    int status = input_read(word, file_read_text, LIMIT_CONFIG_BYTES, &text, &size, &ctl->error);
    if (status < 0)
        return status;
    struct json_document document = {0};
    status = json_document_parse(&document, text, size, &ctl->error);
    if (status < 0)
        error_add_context(&ctl->error, "%s", input_name(word));
    else if (!(*json = ctl_keep(ctl, cJSON_Duplicate(document.root, true))))
        status = error_no_memory(&ctl->error);
    json_document_finish(&document);
    free(text);
    return status;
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
