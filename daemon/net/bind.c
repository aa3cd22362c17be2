#include "net/bind.h"

#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static int open_socket(int family)
{
    return socket(family, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
}

static const char *tcp_advice(int status)
{
    if (status == -EADDRINUSE)
        return "; stop the program that has the port (ss -ltnp shows it), or choose another with \"listen\" "
               "or "
               "--listen";
    if (status == -EACCES)
        return "; a port below 1024 needs CAP_NET_BIND_SERVICE or socket activation";
    if (status == -EADDRNOTAVAIL)
        return "; give one of this machine's addresses (ip address shows them)";
    return "";
}

int bind_tcp(const union address *address, struct error *error)
{
    const int on = 1;
    const int off = 0;
    int fd = open_socket(address->any.sa_family);
    if (fd >= 0) {
        setsockopt(fd, SOL_SOCKET, SO_REUSEADDR, &on, sizeof on);
        if (address->any.sa_family == AF_INET6)
            setsockopt(fd, IPPROTO_IPV6, IPV6_V6ONLY, &off, sizeof off);
        if (bind(fd, &address->any, address_size(address)) == 0)
            return fd;
    }
    int status = error_errno();
    if (fd >= 0)
        close(fd);
    return error_set(error, status, "cannot listen on %s: %s%s", address_format(address).text,
                     strerror(-status), tcp_advice(status));
}

static void remove_if_stale(const struct sockaddr_un *address)
{
    struct stat file;
    if (lstat(address->sun_path, &file) < 0 || !S_ISSOCK(file.st_mode))
        return;
    int probe = open_socket(AF_UNIX);
    if (probe < 0)
        return;
    if (connect(probe, (const struct sockaddr *)address, sizeof *address) < 0 && errno == ECONNREFUSED)
        unlink(address->sun_path);
    close(probe);
}

static const char *unix_advice(int status)
{
    if (status == -EADDRINUSE)
        return "; another daemon or another file has that path, so give unix_socket a different one";
    if (status == -EPERM)
        return "; the daemon's user must be a member of unix_socket_group";
    return "; its folder must exist, and the daemon's user must be able to write there";
}

int bind_unix(const struct sockaddr_un *address, gid_t group, struct error *error)
{
    const char *path = address->sun_path;
    remove_if_stale(address);
    int fd = open_socket(AF_UNIX);
    bool is_bound = fd >= 0 && bind(fd, (const struct sockaddr *)address, sizeof *address) == 0;
    /* Nobody can connect before listen(), so the mode that it had until now lets nobody in. */
    if (is_bound && lchown(path, (uid_t)-1, group) == 0 && chmod(path, 0660) == 0)
        return fd;
    int status = error_errno();
    if (is_bound)
        unlink(path);
    if (fd >= 0)
        close(fd);
    return error_set(error, status, "cannot listen on %s: %s%s", path, strerror(-status),
                     unix_advice(status));
}
