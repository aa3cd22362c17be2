/* What the files behind layers.h share. */
#pragma once

#include "scene/layers.h"
#include "scene/scene_private.h"

/* Finds a layer that is not gone. The message offers the names that there are. */
int layers_find(const struct scene *scene, const char *name, struct layer **layer, struct error *error);

/* layer_request_make_look() in this scene, with the images looked up. */
int layers_make_look(const struct scene *scene, const struct layer_request *request, const struct look *old,
                     struct instant now, struct look *look, struct error *error);
