#include "ctl/target.h"

#include <netdb.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/file.h"
#include "base/text.h"
#include "ctl/outcome.h"
#include "ctl/values.h"

#define SERVICE_SOCKET "/run/lp586xd/lp586xd.sock"

enum { DEFAULT_PORT = 5860 };

static int parse_socket(struct target *target, const char *path, struct error *error)
{
    if (!path[0] || strlen(path) >= sizeof target->socket_path)
        return error_set(error, -EINVAL, "a socket's path has 1 to %zu bytes",
                         sizeof target->socket_path - 1);
    snprintf(target->socket_path, sizeof target->socket_path, "%s", path);
    snprintf(target->name, sizeof target->name, "%s", path);
    snprintf(target->host, sizeof target->host, "localhost");
    return 0;
}

static bool is_printable_word(const char *text, size_t length)
{
    for (size_t i = 0; i < length; i++) {
        if (text[i] <= ' ' || text[i] > '~')
            return false;
    }
    return true;
}

/* Moves past the scheme, if there is one. */
static int take_scheme(struct target *target, const char **text, struct error *error)
{
    static const char *const schemes[] = {"http://", "https://", "ws://", "wss://"};
    for (size_t i = 0; i < ARRAY_SIZE(schemes); i++) {
        if (strncasecmp(*text, schemes[i], strlen(schemes[i])) == 0) {
            target->tls = i % 2;
            *text += strlen(schemes[i]);
            return 0;
        }
    }
    return strstr(*text, "://") ? error_set(error, -EINVAL, "a URL starts with http:// or https://") : 0;
}

int target_parse_address(struct target *target, const char *text, struct error *error)
{
    if (strncmp(text, "unix:", 5) == 0)
        return parse_socket(target, text + (strncmp(text, "unix:///", 8) == 0 ? 7 : 5), error);
    if (text[0] == '/' || text[0] == '.')
        return parse_socket(target, text, error);
    int status = take_scheme(target, &text, error);
    if (status < 0)
        return status;
    char authority[HOST_SIZE];
    size_t length = strcspn(text, "/#"), prefix_length = strcspn(text + length, "#");
    if (!length || length >= sizeof authority || prefix_length >= sizeof target->prefix ||
        !is_printable_word(text, strlen(text)) || strpbrk(text, "@?"))
        return error_set(error, -EINVAL, "give HOST[:PORT], https://HOST[:PORT][/PATH] or a socket's path");
    while (prefix_length && text[length + prefix_length - 1] == '/')
        prefix_length--;
    snprintf(authority, sizeof authority, "%.*s", (int)length, text);
    snprintf(target->prefix, sizeof target->prefix, "%.*s", (int)prefix_length, text + length);

    /* Only a proxy serves the daemon under a path, and a proxy is on the web's usual ports. */
    int web_port = target->tls ? 443 : 80;
    status =
        address_split(authority, prefix_length ? web_port : DEFAULT_PORT, target->host, &target->port, error);
    if (status < 0)
        return status;
    if (!target->host[0])
        snprintf(target->host, sizeof target->host, "127.0.0.1");
    if (strchr(target->host, ':'))
        snprintf(target->name, sizeof target->name, "[%s]:%d", target->host, target->port);
    else
        snprintf(target->name, sizeof target->name, "%s:%d", target->host, target->port);
    return 0;
}

/* Returns 0 or an errno. */
static int try_connection(const struct sockaddr *address, socklen_t size)
{
    const struct timeval patience = {.tv_sec = 1};
    int fd = socket(address->sa_family, SOCK_STREAM | SOCK_CLOEXEC, 0);
    if (fd < 0)
        return errno;
    setsockopt(fd, SOL_SOCKET, SO_SNDTIMEO, &patience, sizeof patience);
    int reason = connect(fd, address, size) == 0 ? 0 : errno;
    close(fd);
    return reason == EINPROGRESS || reason == EAGAIN ? ETIMEDOUT : reason;
}

static int try_socket(const char *path)
{
    struct sockaddr_un address = {.sun_family = AF_UNIX};
    snprintf(address.sun_path, sizeof address.sun_path, "%s", path);
    return try_connection((const struct sockaddr *)&address, sizeof address);
}

int target_diagnose(const struct target *target, struct error *error)
{
    int reason = EHOSTUNREACH;
    if (target->socket_path[0]) {
        reason = try_socket(target->socket_path);
    } else {
        char port[8];
        struct addrinfo *found;
        snprintf(port, sizeof port, "%d", target->port);
        int status = getaddrinfo(target->host, port, &(struct addrinfo){.ai_socktype = SOCK_STREAM}, &found);
        if (status != 0)
            return error_set(error, FAILED_UNREACHABLE, "cannot find %s: %s", target->host,
                             gai_strerror(status));
        for (const struct addrinfo *at = found; at && reason; at = at->ai_next)
            reason = try_connection(at->ai_addr, at->ai_addrlen);
        freeaddrinfo(found);
    }
    if (!reason)
        return 0;
    if (reason == EACCES && target->socket_path[0])
        return error_set(error, FAILED_DENIED, "cannot use %s: %s; join the socket's group", target->name,
                         strerror(reason));
    return error_set(error, FAILED_UNREACHABLE, "cannot reach lp586xd at %s: %s%s", target->name,
                     strerror(reason), reason == ECONNREFUSED || reason == ENOENT ? "; is it running?" : "");
}

/* NULL if the variable is unset or empty. */
static const char *setting(const char *option, const char *variable)
{
    const char *value = getenv(variable);
    if (option)
        return option;
    return value && value[0] ? value : NULL;
}

/* No message shows the token. */
static int take_token(struct target *target, const char *text, const char *origin, struct error *error)
{
    static const char spaces[] = " \t\r\n";
    text += strspn(text, spaces);
    size_t length = strcspn(text, spaces);
    if (!length || length > TARGET_TOKEN_MAX || !is_printable_word(text, length) ||
        text[length + strspn(text + length, spaces)])
        return error_set(error, -EINVAL,
                         "%s must hold a token: one word of up to %d printable ASCII characters", origin,
                         TARGET_TOKEN_MAX);
    snprintf(target->token, sizeof target->token, "%.*s", (int)length, text);
    return 0;
}

static int find_token(struct target *target, const char *option, struct error *error)
{
    const char *text = setting(NULL, "LP586XD_TOKEN"), *path = setting(option, "LP586XD_TOKEN_FILE");
    if (text && !option)
        return take_token(target, text, "LP586XD_TOKEN", error);
    if (!path)
        return 0;
    char *content;
    size_t size;
    int status = file_read_text(path, 4096, &content, &size, error);
    if (status < 0)
        return status;
    status = take_token(target, content, path, error);
    free(content);
    return status;
}

int target_init(struct target *target, const struct arguments *arguments, int64_t default_timeout_ms,
                struct error *error)
{
    const char *const *options = arguments->options;
    *target = (struct target){.ca_file = setting(options[OPTION_CA_FILE], "LP586XD_CA_FILE"),
                              .timeout_ms = default_timeout_ms};
    if (options[OPTION_TIMEOUT] && value_duration(options[OPTION_TIMEOUT], &target->timeout_ms, error) < 0)
        return error_within(error, -EINVAL, "--timeout");
    if (target->timeout_ms == 0)
        return error_set(error, -EINVAL, "--timeout must be more than 0");
    int status = find_token(target, options[OPTION_TOKEN_FILE], error);
    if (status < 0)
        return status;
    const char *address = setting(options[OPTION_ADDRESS], "LP586XD_ADDRESS");
    if (!address) {
        target->socket_errno = try_socket(SERVICE_SOCKET);
        address = target->socket_errno ? "127.0.0.1" : SERVICE_SOCKET;
    }
    status = target_parse_address(target, address, error);
    if (status < 0)
        error_add_context(error, "%s", options[OPTION_ADDRESS] ? "--address" : "LP586XD_ADDRESS");
    return status;
}
