/* The panel's files. No answer names a path, so they work under any prefix that a proxy takes off. */
#define ZLIB_CONST
#include <stdlib.h>
#include <string.h>
#include <zlib.h>

#include "net/http.h"
#include "net/routes.h"
#include "net/web_files.h"

#define PANEL_POLICY                                                                                         \
    "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' data: blob:; media-src blob:; " \
    "connect-src 'self'; font-src 'self'; manifest-src 'self'; base-uri 'none'; form-action 'none'; "        \
    "frame-ancestors 'none'"

static const char *media_type_of(const char *path)
{
    static const char *const types[][2] = {
        {".html", "text/html; charset=utf-8"},
        {".js", "text/javascript; charset=utf-8"},
        {".css", "text/css; charset=utf-8"},
        {".txt", "text/plain; charset=utf-8"},
        {".json", "application/json"},
        {".webmanifest", "application/manifest+json"},
        {".svg", "image/svg+xml"},
        {".png", "image/png"},
        {".ico", "image/x-icon"},
        {".woff2", "font/woff2"},
    };
    const char *ending = strrchr(path, '.');
    for (size_t i = 0; ending && i < ARRAY_SIZE(types); i++) {
        if (strcmp(ending, types[i][0]) == 0)
            return types[i][1];
    }
    return "application/octet-stream";
}

/* For the few clients that take no gzip. NULL without memory. */
static uint8_t *unzip(const struct web_file *file)
{
    enum { WITH_GZIP_HEADER = 16 };
    uint8_t *bytes = malloc(file->size + 1);
    z_stream stream = {
        .next_in = file->gzip, .avail_in = file->gzip_size, .next_out = bytes, .avail_out = file->size + 1};
    bool is_whole = bytes && inflateInit2(&stream, MAX_WBITS + WITH_GZIP_HEADER) == Z_OK &&
                    inflate(&stream, Z_FINISH) == Z_STREAM_END;
    inflateEnd(&stream);
    if (is_whole)
        return bytes;
    free(bytes);
    return NULL;
}

static void send_file(struct connection *connection, const struct web_file *file)
{
    const struct request *request = &connection->request;
    bool is_cached = strstr(request->if_none_match, file->etag) || strcmp(request->if_none_match, "*") == 0;
    char headers[768];
    snprintf(
        headers, sizeof headers,
        "ETag: W/%s\r\nCache-Control: no-cache\r\nVary: Accept-Encoding\r\nReferrer-Policy: same-origin\r\n"
        "Content-Security-Policy: " PANEL_POLICY "\r\n%s",
        file->etag, request->accepts_gzip && !is_cached ? "Content-Encoding: gzip\r\n" : "");
    const char *media_type = media_type_of(file->path);
    if (is_cached) {
        http_respond(connection, &(struct response){.status = 304, .headers = headers});
    } else if (request->accepts_gzip) {
        http_respond(connection, &(struct response){200, media_type, file->gzip, file->gzip_size, headers});
    } else {
        uint8_t *bytes = unzip(file);
        if (bytes)
            http_respond(connection, &(struct response){200, media_type, bytes, file->size, headers});
        else
            connection_drop(connection);
        free(bytes);
    }
}

void serve_panel(struct connection *connection)
{
    const char *path = strcmp(connection->request.path, "/") == 0 ? "/index.html" : connection->request.path;
    for (const struct web_file *file = web_files; file->path; file++) {
        if (strcmp(file->path, path) == 0) {
            send_file(connection, file);
            return;
        }
    }
    struct error error;
    http_fail(connection, error_set(&error, -ENOENT, "there is nothing at %s", path), &error);
}
