/* An image is written as its name. Whoever renders the effect finds the image itself. */
#include "effects/effect.h"
#include "protocol/param_codec.h"

static const struct param name_param = {PARAM(struct image_param, name, PARAM_TEXT)};

static int read_image(const struct param *param, const cJSON *json, void *value, struct error *error)
{
    (void)param;
    struct image_param *image = value;
    image->image = NULL;
    return text_codec.read(&name_param, json, image->name, error);
}

static cJSON *write_image(const struct param *param, const void *value)
{
    (void)param;
    return cJSON_CreateString(((const struct image_param *)value)->name);
}

const struct param_codec image_codec = {"image", "{'type':'string'}", read_image, write_image};
