/* /images/NAME: the image files. */
#include <stdlib.h>
#include <string.h>

#include "net/http.h"
#include "net/routes.h"
#include "net/server_private.h"

/* A request that the store works on. It outlives a client that leaves. */
struct errand {
    struct connection *connection;
};

static void on_done(void *context, const struct images_result *result)
{
    struct connection *connection = ((struct errand *)context)->connection;
    free(context);
    if (!connection)
        return;
    connection->state = NULL;
    if (result->status < 0)
        http_fail(connection, result->status, result->error);
    else if (connection->request.method == METHOD_PUT)
        http_respond_json(connection, 200, result->description, NULL);
    else if (connection->request.method == METHOD_DELETE)
        http_respond(connection, &(struct response){.status = 204});
    else
        http_respond(connection, &(struct response){200, result->media_type, result->data, result->size,
                                                    "Cache-Control: no-store\r\n"
                                                    "Content-Security-Policy: sandbox\r\n"});
}

static void on_body(struct connection *connection)
{
    struct images *images = connection->server->options.images;
    const char *name = connection->request.path + strlen("/images/");
    struct errand *errand = connection->state = malloc(sizeof *errand);
    if (!errand) {
        connection_drop(connection);
        return;
    }
    errand->connection = connection;
    if (connection->request.method == METHOD_PUT) {
        struct buffer body = connection->input;
        connection->input = (struct buffer){0};
        images_put(images, name, body.memory, body.size, on_done, errand);
    } else if (connection->request.method == METHOD_DELETE) {
        images_delete(images, name, on_done, errand);
    } else {
        images_get(images, name, on_done, errand);
    }
}

static void finish(struct connection *connection)
{
    struct errand *errand = connection->state;
    if (errand)
        errand->connection = NULL;
}

void serve_images(struct connection *connection)
{
    static const struct handler handler = {.on_body = on_body, .finish = finish};
    connection->handler = &handler;
    http_read_body(connection, LIMIT_IMAGE_BYTES);
}
