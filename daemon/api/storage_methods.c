/* images.list, image.delete and storage.get. */
#include "api/scene_methods.h"
#include "state/images.h"
#include "state/state.h"
#include "state/store.h"

/* clang-format off */
static const char images_schema[] = SCHEMA_OBJECT("'images':" SCHEMA_LIST(SCHEMA_OBJECT(
    "'name':" SCHEMA_TEXT ",'media_type':" SCHEMA_TEXT ",'width':" SCHEMA_INT ",'height':" SCHEMA_INT
    ",'frames':" SCHEMA_INT ",'duration_ms':" SCHEMA_INT ",'bytes':" SCHEMA_INT)));
static const char storage_schema[] = SCHEMA_OBJECT(
    "'directory':" SCHEMA_TEXT_OR_NULL ",'ok':" SCHEMA_BOOL ",'error':" SCHEMA_TEXT_OR_NULL
    ",'set_aside':" SCHEMA_LIST(SCHEMA_OBJECT(
        "'file':" SCHEMA_TEXT ",'moved_to':" SCHEMA_TEXT_OR_NULL ",'reason':" SCHEMA_TEXT)));
/* clang-format on */

static int list_images(void *state, struct api_call *call)
{
    json_add(call->result, "images", images_describe(state_images(state)));
    return 0;
}

static void finish_deletion(void *context, const struct images_result *result)
{
    struct api_call *call = context;
    if (result->status < 0)
        call->error = *result->error;
    api_call_finish(call, result->status);
}

static const struct param delete_params[] = {NAME_PARAM(struct name_params, "The image's name."), {0}};

static int delete_image(void *state, struct api_call *call)
{
    const struct name_params *params = call->params;
    cJSON_AddStringToObject(call->result, "name", params->name);
    images_delete(state_images(state), params->name, finish_deletion, call);
    return API_DEFERRED;
}

static int get_storage(void *state, struct api_call *call)
{
    return answer_with(call, store_describe(state_store(state)));
}

const struct api_method storage_methods[] = {
    {"images.list", "Lists the images that were uploaded with PUT /images/NAME", .result = images_schema,
     .read_only = true, .run = list_images},
    {"image.delete", "Deletes an image; a layer that shows it draws nothing from then on",
     TAKES(delete_params, struct name_params), .result = SCHEMA_OBJECT("'name':" SCHEMA_TEXT),
     .run = delete_image},
    {"storage.get", "Tells where the state is kept, whether saving works, and which files were set aside",
     .result = storage_schema, .read_only = true, .run = get_storage},
    {0},
};
