/* /preview: sends each watcher what the LEDs show, when that has changed and the watcher can take it. */
#pragma once

#include "net/server.h"

struct previews;

/* The options must outlive them. */
int previews_create(struct previews **previews, const struct server_options *options, struct error *error);

/* The LEDs may show something new. */
void previews_touch(struct previews *previews);

/* Once no watcher is left. */
void previews_stop(struct previews *previews);

/* After the loop has ended. */
void previews_destroy(struct previews *previews);
