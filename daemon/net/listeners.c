#include "net/listeners.h"

#include <fcntl.h>
#include <netinet/tcp.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/log.h"
#include "net/bind.h"

enum { BACKLOG = 512, PAUSE_MS = 20 };

struct listener {
    struct listeners *all;
    int fd;
    enum entrance entrance;
    bool is_inherited, is_polled;
    char name[sizeof(struct sockaddr_un)];
    uv_poll_t poll;
};

struct listeners {
    struct listeners_owner owner;
    bool has_tls, is_started, is_exhausted;
    /* Held so that it can be given up, to accept a client and tell it that there is no room. */
    int spare_fd;
    uv_timer_t pause;
    size_t count;
    struct listener each[];
};

/* Takes `fd`, which may be a failure to pass on. */
static int add(struct listeners *listeners, int fd, bool is_inherited, const struct access *access,
               struct error *error)
{
    if (fd < 0)
        return fd;
    struct listener *listener = &listeners->each[listeners->count++];
    *listener = (struct listener){.all = listeners, .fd = fd, .is_inherited = is_inherited};
    union {
        union address ip;
        struct sockaddr_un local;
    } name;
    memset(&name, 0, sizeof name);
    socklen_t size = sizeof name;
    int type = 0;
    if (getsockname(fd, &name.ip.any, &size) == 0)
        getsockopt(fd, SOL_SOCKET, SO_TYPE, &type, &(socklen_t){sizeof type});
    int family = name.ip.any.sa_family;
    /* An abstract Unix socket has no file, and so no group to guard it. */
    if (type != SOCK_STREAM ||
        (family == AF_UNIX ? !name.local.sun_path[0] : family != AF_INET && family != AF_INET6))
        return error_set(error, -EINVAL,
                         "inherited descriptor %d is not a TCP socket or a Unix socket with a path; use "
                         "ListenStream= with an address or a path",
                         fd);
    if (family == AF_UNIX) {
        listener->entrance = ENTRANCE_UNIX;
        memcpy(listener->name, name.local.sun_path, sizeof name.local.sun_path);
        return 0;
    }
    listener->entrance = address_is_loopback(&name.ip) ? ENTRANCE_LOOPBACK : ENTRANCE_NETWORK;
    snprintf(listener->name, sizeof listener->name, "%s", address_format(&name.ip).text);
    return access_check_exposure(access, &name.ip, error);
}

int listeners_create(struct listeners **listeners, const struct access *access, const int *inherited_fds,
                     size_t inherited_count, struct error *error)
{
    struct listeners *made = calloc(1, sizeof *made + (inherited_count + 2) * sizeof(struct listener));
    *listeners = NULL;
    if (!made)
        return error_no_memory(error);
    made->has_tls = access->tls.key_file[0];
    made->spare_fd = -1;
    int status = 0;
    size_t unix_count = 0;
    for (size_t i = 0; i < inherited_count && status == 0; i++) {
        status = add(made, inherited_fds[i], true, access, error);
        unix_count += made->each[i].entrance == ENTRANCE_UNIX;
    }
    if (status == 0 && unix_count == inherited_count)
        status = add(made, bind_tcp(&access->listen, error), false, access, error);
    if (status == 0 && unix_count == 0 && access->unix_socket.sun_path[0])
        status = add(made, bind_unix(&access->unix_socket, access->unix_socket_group, error), false, access,
                     error);
    if (status == 0)
        *listeners = made;
    else
        listeners_destroy(made);
    return status;
}

static int accept_one(const struct listener *listener, struct arrival *arrival)
{
    union address peer = {0};
    socklen_t size = sizeof peer;
    int fd = accept4(listener->fd, &peer.any, &size, SOCK_NONBLOCK | SOCK_CLOEXEC);
    *arrival = (struct arrival){.fd = fd, .entrance = listener->entrance};
    if (fd < 0)
        return error_errno();
    if (listener->entrance == ENTRANCE_UNIX) {
        struct ucred process = {0};
        getsockopt(fd, SOL_SOCKET, SO_PEERCRED, &process, &(socklen_t){sizeof process});
        snprintf(arrival->peer, sizeof arrival->peer, "pid %ld", (long)process.pid);
        return 0;
    }
    setsockopt(fd, IPPROTO_TCP, TCP_NODELAY, &(int){1}, sizeof(int));
    arrival->host = address_host(&peer);
    snprintf(arrival->peer, sizeof arrival->peer, "%s", address_format(&peer).text);
    return 0;
}

void listeners_turn_away(const struct listeners *listeners, const struct arrival *arrival)
{
    static const char answer[] = "HTTP/1.1 503 Service Unavailable\r\nContent-Type: application/json\r\n"
                                 "Retry-After: 1\r\nConnection: close\r\n\r\n"
                                 "{\"error\":{\"code\":-32003,\"message\":\"too many connections\"}}";
    if (!listeners->has_tls || arrival->entrance == ENTRANCE_UNIX) {
        /* Closing a socket with a request unread would reset it, and the answer could be lost. */
        char request[4096];
        recv(arrival->fd, request, sizeof request, 0);
        send(arrival->fd, answer, strlen(answer), MSG_NOSIGNAL);
    }
    close(arrival->fd);
}

static void hold_spare(struct listeners *listeners)
{
    if (listeners->spare_fd < 0)
        listeners->spare_fd = fcntl(listeners->each[0].fd, F_DUPFD_CLOEXEC, 0);
}

static bool turn_away_with_spare(struct listener *listener)
{
    struct listeners *listeners = listener->all;
    if (listeners->spare_fd < 0)
        return false;
    close(listeners->spare_fd);
    listeners->spare_fd = -1;
    struct arrival arrival;
    bool is_accepted = accept_one(listener, &arrival) == 0;
    if (is_accepted)
        listeners_turn_away(listeners, &arrival);
    hold_spare(listeners);
    return is_accepted;
}

static void on_readable(uv_poll_t *poll, int status, int events);

static void resume(uv_timer_t *timer)
{
    struct listeners *listeners = CONTAINER_OF(timer, struct listeners, pause);
    hold_spare(listeners);
    for (size_t i = 0; i < listeners->count; i++)
        uv_poll_start(&listeners->each[i].poll, UV_READABLE, on_readable);
}

/* One client a turn of the loop, so that a crowd of them delays no frame. */
static void on_readable(uv_poll_t *poll, int status, int events)
{
    (void)events;
    struct listener *listener = CONTAINER_OF(poll, struct listener, poll);
    struct listeners *listeners = listener->all;
    struct arrival arrival;
    if (status == 0)
        status = accept_one(listener, &arrival);
    if (status == 0) {
        listeners->owner.on_arrival(listeners->owner.context, &arrival);
        return;
    }
    if (status == -EAGAIN || status == -EINTR || status == -ECONNABORTED)
        return;
    if (status == -EMFILE || status == -ENFILE) {
        if (!listeners->is_exhausted)
            log_warning("no descriptor is left for a new client; raise the limit on open files");
        listeners->is_exhausted = true;
        if (!listeners->owner.on_exhaustion(listeners->owner.context) && turn_away_with_spare(listener))
            return;
    }
    /* The client still waits, so polling on would spin. */
    uv_poll_stop(poll);
    uv_timer_start(&listeners->pause, resume, PAUSE_MS, 0);
}

int listeners_start(struct listeners *listeners, uv_loop_t *loop, const struct listeners_owner *owner,
                    struct error *error)
{
    listeners->owner = *owner;
    listeners->is_started = true;
    uv_timer_init(loop, &listeners->pause);
    for (struct listener *each = listeners->each; each < listeners->each + listeners->count; each++) {
        int status =
            listen(each->fd, BACKLOG) < 0 ? error_errno() : uv_poll_init(loop, &each->poll, each->fd);
        if (status < 0)
            return error_set(error, status, "cannot listen on %s: %s", each->name, strerror(-status));
        each->is_polled = true;
    }
    resume(&listeners->pause);
    for (struct listener *each = listeners->each; each < listeners->each + listeners->count; each++) {
        if (each->entrance == ENTRANCE_UNIX)
            log_info("serving the Unix socket %s", each->name);
        else
            log_info("serving %s://%s/", listeners->has_tls ? "https" : "http", each->name);
    }
    return 0;
}

void listeners_stop(struct listeners *listeners)
{
    if (listeners->is_started)
        uv_close((uv_handle_t *)&listeners->pause, NULL);
    listeners->is_started = false;
    for (struct listener *each = listeners->each; each < listeners->each + listeners->count; each++) {
        if (each->is_polled)
            uv_close((uv_handle_t *)&each->poll, NULL);
        if (each->entrance == ENTRANCE_UNIX && !each->is_inherited)
            unlink(each->name);
        close(each->fd);
    }
    listeners->count = 0;
    if (listeners->spare_fd >= 0)
        close(listeners->spare_fd);
    listeners->spare_fd = -1;
}

void listeners_destroy(struct listeners *listeners)
{
    if (listeners)
        listeners_stop(listeners);
    free(listeners);
}
