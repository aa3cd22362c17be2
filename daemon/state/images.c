#include "state/images.h"

#include <stdlib.h>

#include "effects/support/image.h"
#include "scene/layers.h"
#include "state/shelf.h"

enum { IMAGES_MAX = 100, MEMORY_MAX_BYTES = 128 * 1024 * 1024, HEADER_MAX_BYTES = 4096 };

struct images {
    struct shelf shelf;
    struct scene *scene;
    const struct state_listener *listener;
    /* Of the whole picture. */
    uint32_t width, height;
};

struct request {
    images_done *done;
    void *context;
};

static int decode(void *context, struct shelf_item *item, struct error *error)
{
    const struct images *images = context;
    struct image *image;
    int status = image_decode(&image, item->content.payload, item->content.payload_size, images->width,
                              images->height, error);
    if (status < 0)
        return status;
    item->prepared = image;
    item->memory_bytes = image_info(image).memory_bytes;
    if (store_is_in_memory(images->shelf.store))
        item->memory_bytes += item->content.payload_size;
    return 0;
}

static void release(void *image)
{
    image_destroy(image);
}

static const struct image *find(void *context, const char *name)
{
    const struct images *images = context;
    const struct shelf_item *item = shelf_find(&images->shelf, name, NULL);
    return item ? item->prepared : NULL;
}

static void changed(void *context)
{
    struct images *images = context;
    scene_bind_images(images->scene, &(struct image_finder){images, find});
    state_listener_tell(images->listener, STATE_IMAGES);
}

static const struct shelf_kind image_kind = {
    .noun = "image",
    .folder = "images",
    .extension = ".image",
    .format = {"lp586xd-image", LIMIT_IMAGE_BYTES + HEADER_MAX_BYTES, .has_payload = true},
    .max_count = IMAGES_MAX,
    .max_memory_bytes = MEMORY_MAX_BYTES,
    .prepare = decode,
    .release = release,
    .changed = changed,
};

int images_create(struct images **images, struct store *store, struct scene *scene,
                  const struct state_listener *listener, struct error *error)
{
    struct images *made = *images = calloc(1, sizeof *made);
    if (!made)
        return error_no_memory(error);
    const struct canvas *canvas = layers_canvas(scene);
    *made = (struct images){
        .scene = scene, .listener = listener, .width = canvas->whole.width, .height = canvas->whole.height};
    int status = shelf_init(&made->shelf, &image_kind, store, made, error);
    if (status == 0)
        changed(made);
    return status;
}

void images_destroy(struct images *images)
{
    if (!images)
        return;
    scene_bind_images(images->scene, NULL);
    shelf_finish(&images->shelf);
    free(images);
}

static cJSON *describe(const struct shelf_item *item)
{
    struct image_info info = image_info(item->prepared);
    cJSON *object = cJSON_CreateObject();
    cJSON_AddStringToObject(object, "name", item->name);
    cJSON_AddStringToObject(object, "media_type", info.media_type);
    json_add_int(object, "width", info.width);
    json_add_int(object, "height", info.height);
    json_add_int(object, "frames", info.frames);
    json_add_int(object, "duration_ms", info.duration_ms);
    json_add_int(object, "bytes", (int64_t)item->content.payload_size);
    return object;
}

cJSON *images_describe(const struct images *images)
{
    cJSON *list = cJSON_CreateArray();
    for (size_t i = 0; i < images->shelf.count; i++)
        json_add(list, NULL, describe(images->shelf.items[i]));
    return list;
}

static void answer(void *context, int status, const struct error *error, const struct shelf_item *item)
{
    struct request *request = context;
    struct images_result result = {.status = status, .error = error};
    cJSON *description = item ? describe(item) : NULL;
    if (item) {
        result.description = description;
        result.media_type = image_info(item->prepared).media_type;
        result.data = item->content.payload;
        result.size = item->content.payload ? item->content.payload_size : 0;
    }
    request->done(request->context, &result);
    cJSON_Delete(description);
    free(request);
}

/* Without memory, the request is answered here and the reply has no context. */
static struct shelf_reply make_reply(images_done *done, void *context)
{
    struct request *request = malloc(sizeof *request);
    struct error error;
    if (request)
        *request = (struct request){done, context};
    else
        done(context, &(struct images_result){.status = error_no_memory(&error), .error = &error});
    return (struct shelf_reply){answer, request};
}

void images_put(struct images *images, const char *name, void *data, size_t size, images_done *done,
                void *context)
{
    struct shelf_reply reply = make_reply(done, context);
    if (!reply.context || size > LIMIT_IMAGE_BYTES) {
        struct error error;
        error_format(&error, NULL, "image \"%.128s\": the file has %zu bytes, and the limit is %d", name,
                     size, LIMIT_IMAGE_BYTES);
        free(data);
        if (reply.context)
            answer(reply.context, -EFBIG, &error, NULL);
        return;
    }
    cJSON *header = cJSON_CreateObject();
    cJSON_AddStringToObject(header, "name", name);
    shelf_put(&images->shelf, (struct store_content){header, data, size}, reply);
}

void images_get(struct images *images, const char *name, images_done *done, void *context)
{
    struct shelf_reply reply = make_reply(done, context);
    if (reply.context)
        shelf_fetch(&images->shelf, name, reply);
}

void images_delete(struct images *images, const char *name, images_done *done, void *context)
{
    struct shelf_reply reply = make_reply(done, context);
    if (reply.context)
        shelf_remove(&images->shelf, name, reply);
}
