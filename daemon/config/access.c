#include "config/access.h"

#include <grp.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/file.h"
#include "base/text.h"
#include "protocol/params.h"

#define LIST_OF_TEXTS "{'type':'array','items':{'type':'string'}}"

const struct param access_params[] = {
    {PARAM(struct access_keys, listen, PARAM_TEXT), .fallback = "127.0.0.1:5860",
     .help = "HOST:PORT of the panel and the API"},
    {PARAM(struct access_keys, token_file, PARAM_TEXT), .min = 1,
     .help = "A file with the token that clients must show"},
    {PARAM(struct access_keys, read_token_file, PARAM_TEXT), .min = 1,
     .help = "A file with a second token, which can watch but not change"},
    {PARAM(struct access_keys, insecure, PARAM_BOOL), .help = "Lets other machines in with no token"},
    {PARAM(struct access_keys, allowed_origins, PARAM_JSON), .schema = LIST_OF_TEXTS,
     .help = "Other sites whose pages may use the API"},
    {PARAM(struct access_keys, allowed_hosts, PARAM_JSON), .schema = LIST_OF_TEXTS,
     .help = "More host names under which the daemon is reached"},
    {PARAM(struct access_keys, tls, PARAM_JSON), .schema = "{'type':'object'}",
     .help = "Serves HTTPS, from certificate_file and key_file"},
    {PARAM(struct access_keys, unix_socket, PARAM_TEXT), .min = 1,
     .help = "The path of a socket for local programs, which need no token"},
    {PARAM(struct access_keys, unix_socket_group, PARAM_TEXT), .min = 1,
     .help = "The group that may use the Unix socket"},
    {PARAM(struct access_keys, client_timeout_ms, PARAM_INT), .min = 300, .max = 86400000,
     .fallback = "60000", .unit = "ms", .help = "How long a client may stay silent, pings unanswered"},
    {0},
};

static const struct param tls_params[] = {
    {PARAM(struct access_tls, certificate_file, PARAM_TEXT), .min = 1, .required = true,
     .help = "The certificate and its chain, in PEM"},
    {PARAM(struct access_tls, key_file, PARAM_TEXT), .min = 1, .required = true,
     .help = "The private key, in PEM with no passphrase"},
    {0},
};

/* What every step of reading needs. */
struct source {
    const struct access_keys *keys;
    const cJSON *root;
    const char *origin;
    struct error *error;
};

/* Says which key a failure belongs to, and yields `status`. */
static int blame(const struct source *source, const char *key, int status)
{
    if (status >= 0)
        return status;
    if (!source->error->node)
        source->error->node = json_member(source->root, key);
    return error_within(source->error, status, "%s", key);
}

static int read_token(struct token *token, const struct source *source, const char *key, const char *file)
{
    char path[ACCESS_PATH_SIZE];
    if (!file[0])
        return 0;
    int status = file_resolve(path, sizeof path, source->origin, file, source->error);
    return blame(source, key, status < 0 ? status : token_load(token, path, source->error));
}

static int read_tokens(struct access *access, const struct source *source)
{
    int status = read_token(&access->token, source, "token_file", source->keys->token_file);
    if (status == 0)
        status = read_token(&access->read_token, source, "read_token_file", source->keys->read_token_file);
    if (status < 0 || !access->read_token.length)
        return status;
    if (!access->token.length)
        status = error_set(source->error, -EINVAL,
                           "without token_file everybody may change everything; give both");
    else if (token_matches(&access->token, &access->read_token))
        status = error_set(source->error, -EINVAL, "it holds the same token as token_file; make another");
    return blame(source, "read_token_file", status);
}

static int find_readable(char *path, const struct source *source, const char *key, const char *file)
{
    int status = file_resolve(path, ACCESS_PATH_SIZE, source->origin, file, source->error);
    if (status == 0 && access(path, R_OK) < 0) {
        status = error_errno();
        error_format(source->error, json_member(source->keys->tls, key), "%s: %s", path, strerror(-status));
    }
    return status < 0 ? error_within(source->error, status, "%s", key) : 0;
}

static int read_tls(struct access_tls *tls, const struct source *source)
{
    struct access_tls given;
    int status = params_read(tls_params, source->keys->tls, &given, source->error);
    if (status == 0)
        status = find_readable(tls->certificate_file, source, "certificate_file", given.certificate_file);
    if (status == 0)
        status = find_readable(tls->key_file, source, "key_file", given.key_file);
    return status < 0 ? status : certificate_check(tls, source->error);
}

static int read_group(gid_t *gid, const struct source *source)
{
    const char *name = source->keys->unix_socket_group;
    if (!source->keys->unix_socket[0])
        return error_set(source->error, -EINVAL, "there is no socket to guard; give unix_socket too");
    const struct group *group = getgrnam(name);
    if (!group && name[strspn(name, "0123456789")])
        return error_set(source->error, -EINVAL, "there is no group \"%s\"; make it with groupadd --system",
                         name);
    *gid = group ? group->gr_gid : (gid_t)strtoul(name, NULL, 10);
    return 0;
}

static int read_unix_socket(struct access *access, const struct source *source)
{
    const struct access_keys *keys = source->keys;
    struct sockaddr_un *address = &access->unix_socket;
    address->sun_family = AF_UNIX;
    access->unix_socket_group = (gid_t)-1;
    if (keys->unix_socket[0] && file_resolve(address->sun_path, sizeof address->sun_path, source->origin,
                                             keys->unix_socket, source->error) < 0) {
        text_append(source->error->message, sizeof source->error->message, "; a socket's has up to %zu bytes",
                    sizeof address->sun_path - 1);
        return blame(source, "unix_socket", -EINVAL);
    }
    if (!keys->unix_socket_group[0])
        return 0;
    return blame(source, "unix_socket_group", read_group(&access->unix_socket_group, source));
}

int access_check_exposure(const struct access *access, const union address *address, struct error *error)
{
    if (address_is_loopback(address) || access->token.length || access->insecure)
        return 0;
    return error_set(
        error, -EINVAL,
        "other machines can reach %s, so it needs a token. Make one with %s and set \"token_file\" to "
        "that file, or set \"insecure\": true to let everybody in",
        address_format(address).text, TOKEN_RECIPE);
}

static int read_listen(struct access *access, const struct source *source, const char *option)
{
    int status = address_parse(&access->listen, option ? option : source->keys->listen, -1, source->error);
    if (status == 0)
        status = access_check_exposure(access, &access->listen, source->error);
    return blame(source, option ? "--listen" : "listen", status);
}

static int read_sites(struct access *access, const struct source *source)
{
    int status = site_list_init(&access->origins, SITE_ORIGIN, source->keys->allowed_origins, source->error);
    if (status < 0)
        return blame(source, "allowed_origins", status);
    status = site_list_init(&access->hosts, SITE_HOST, source->keys->allowed_hosts, source->error);
    return blame(source, "allowed_hosts", status);
}

int access_create(struct access **access, const struct access_keys *keys, const cJSON *root,
                  const char *origin, const char *listen, struct error *error)
{
    const struct source source = {keys, root, origin, error};
    struct access *made = calloc(1, sizeof *made);
    *access = NULL;
    if (!made)
        return error_no_memory(error);
    made->insecure = keys->insecure;
    made->client_timeout_ms = keys->client_timeout_ms;
    int status = read_tokens(made, &source);
    if (status == 0)
        status = read_listen(made, &source, listen);
    if (status == 0)
        status = read_sites(made, &source);
    if (status == 0 && keys->tls)
        status = blame(&source, "tls", read_tls(&made->tls, &source));
    if (status == 0)
        status = read_unix_socket(made, &source);
    if (status == 0)
        *access = made;
    else
        access_destroy(made);
    return status;
}

void access_destroy(struct access *access)
{
    if (!access)
        return;
    site_list_finish(&access->origins);
    site_list_finish(&access->hosts);
    explicit_bzero(access, sizeof *access);
    free(access);
}

void access_summarize(const struct access *access, char *out, size_t size)
{
    const char *guard = access->read_token.length              ? "with a token and a read-only token"
                        : access->token.length                 ? "with a token"
                        : address_is_loopback(&access->listen) ? "for this machine only, with no token"
                                                               : "open to everybody, with no token";
    snprintf(out, size, "%s://%s/, %s", access->tls.key_file[0] ? "https" : "http",
             address_format(&access->listen).text, guard);
    if (access->unix_socket.sun_path[0])
        text_append(out, size, "; Unix socket %s", access->unix_socket.sun_path);
}

void access_compare(const struct access *running, const struct access *loaded, char *keys, size_t size)
{
    if (strcmp(address_format(&running->listen).text, address_format(&loaded->listen).text) != 0)
        text_append(keys, size, ", listen");
    if (strcmp(running->tls.certificate_file, loaded->tls.certificate_file) != 0 ||
        strcmp(running->tls.key_file, loaded->tls.key_file) != 0)
        text_append(keys, size, ", tls");
    if (strcmp(running->unix_socket.sun_path, loaded->unix_socket.sun_path) != 0)
        text_append(keys, size, ", unix_socket");
    if (running->unix_socket_group != loaded->unix_socket_group)
        text_append(keys, size, ", unix_socket_group");
}
