#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/file.h"
#include "base/limits.h"
#include "ctl/command.h"
#include "ctl/input.h"
#include "ctl/table.h"
#include "ctl/values.h"

/* A request for an image's file. Destroy `*link` in every case. */
static int open_image(struct ctl *ctl, const char *name, struct link_request request, struct link **link)
{
    /* On the way these would be tidied out of the path, encoded or not, and name something else. */
    struct cell framed = cell_format("/%s/", name), path = {"/images/"};
    *link = NULL;
    if (strstr(framed.text, "//") || strstr(framed.text, "/./") || strstr(framed.text, "/../"))
        return error_set(&ctl->error, -EINVAL,
                         "\"%s\" cannot name an image: between slashes it may not be empty, . or ..", name);
    value_append_encoded(path.text, sizeof path.text, name);
    request.path = path.text;
    return ctl_open(ctl, &request, link);
}

/* The file's name, without its folder and its extension. */
static struct cell name_of(const char *path)
{
    const char *slash = strrchr(path, '/'), *name = slash ? slash + 1 : path, *dot = strrchr(name, '.');
    return cell_format("%.*s", (int)(dot && dot != name ? (size_t)(dot - name) : strlen(name)), name);
}

static int upload(struct ctl *ctl, const char *file, const char *name)
{
    char *data;
    size_t size;
    int status = input_read(file, file_read, LIMIT_IMAGE_BYTES, &data, &size, &ctl->error);
    if (status < 0)
        return status;
    struct link *link = NULL;
    if (size == 0)
        status = error_set(&ctl->error, -EINVAL, "%s is empty", input_name(file));
    else
        status =
            open_image(ctl, name, (struct link_request){.method = "PUT", .body = data, .size = size}, &link);
    if (status == 0) {
        const char *body = link_body(link, &size);
        status = ctl_read_answer(ctl, body, size, &ctl->result);
        ctl->result = ctl_keep(ctl, ctl->result);
    }
    link_destroy(link);
    free(data);
    return status;
}

/* Everything that can be checked here is, before an upload replaces an image. */
static int add_layer_params(struct ctl *ctl, const char *name)
{
    cJSON_AddStringToObject(ctl->params, "effect", "image");
    cJSON_AddStringToObject(cJSON_AddObjectToObject(ctl->params, "params"), "image", name);
    return input_effect_params(ctl, 1, "image");
}

static int run_image(struct ctl *ctl)
{
    const char *file = ctl->arguments.words[0];
    struct cell name = strcmp(file, "-") == 0 ? cell_format("stdin") : name_of(file);
    int status = add_layer_params(ctl, name.text);
    return status < 0 ? status : upload(ctl, file, name.text);
}

static int run_show(struct ctl *ctl)
{
    const char *name = ctl->arguments.words[0];
    int status = ctl_call(ctl, "images.list", NULL);
    if (status == 0 && !item_named(value_at(ctl->result, "images"), name))
        return error_set(&ctl->error, FAILED_REFUSED, "there is no image \"%s\"; see lp586xctl image list",
                         name);
    return status < 0 ? status : add_layer_params(ctl, name);
}

static int run_upload(struct ctl *ctl)
{
    char **words = ctl->arguments.words;
    if (ctl->arguments.count == 1 && strcmp(words[0], "-") == 0)
        return error_set(&ctl->error, -EINVAL, "an image from standard input needs a name");
    return upload(ctl, words[0], ctl->arguments.count > 1 ? words[1] : name_of(words[0]).text);
}

static int run_export(struct ctl *ctl)
{
    if (isatty(STDOUT_FILENO))
        return error_set(&ctl->error, -EINVAL, "an image is not for a terminal; add > FILE");
    struct link *link;
    int status = open_image(ctl, ctl->arguments.words[0], (struct link_request){.method = "GET"}, &link);
    if (status == 0) {
        size_t size;
        const char *body = link_body(link, &size);
        fwrite(body, 1, size, stdout);
    }
    link_destroy(link);
    return status;
}

static void show_images(const struct ctl *ctl)
{
    table_print(value_at(ctl->result, "images"),
                COLUMNS({"NAME", "name", NULL}, {"TYPE", "media_type", NULL}, {"SIZE", "", format_size},
                        {"FRAMES", "frames", NULL}, {"DURATION", "duration_ms", format_duration},
                        {"BYTES", "bytes", NULL}),
                "No images.");
}

const struct command image_commands[] = {
    {"image", "FILE [KEY=VALUE...]", "Upload a PNG or GIF, and show it", LAYER_OPTIONS,
     "image logo.gif fit=cover --ttl 1m", .run = run_image, .method = "layer.set"},
    {"image list", "", "List the stored images", .method = "images.list", .show = show_images},
    {"image show", "IMAGE [KEY=VALUE...]", "Show a stored image", LAYER_OPTIONS, "image show logo loop=false",
     .run = run_show, .method = "layer.set"},
    {"image upload", "FILE [IMAGE]", "Store an image without showing it", 0, "image upload art/v2.png logo",
     .run = run_upload},
    {"image export", "IMAGE", "Write a stored image to standard output", 0, "image export logo > logo.gif",
     .run = run_export, .prints = true},
    {"image delete", "IMAGE", "Delete a stored image", .word_key = "name", .method = "image.delete"},
    {0},
};
