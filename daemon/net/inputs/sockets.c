#include "net/inputs/sockets.h"

#include <string.h>
#include <unistd.h>

/* Room for a large frame's burst of packets while the loop composes. The kernel may grant less. */
enum { RECEIVE_BUFFER_BYTES = 1024 * 1024, BACKLOG = 16 };

static const char *advise(int status)
{
    switch (status) {
    case -EADDRINUSE:
        return "; stop the program that has the port, or give another";
    case -EADDRNOTAVAIL:
        return "; give an address of this machine, or 0.0.0.0";
    case -EACCES:
        return "; give a port above 1023";
    default:
        return "";
    }
}

int input_socket_open(const union address *address, int type, bool shared, struct error *error)
{
    int fd = socket(address->any.sa_family, type | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
    if (fd >= 0) {
        setsockopt(fd, SOL_SOCKET, SO_REUSEADDR, &(int){shared || type == SOCK_STREAM}, sizeof(int));
        if (type == SOCK_DGRAM)
            setsockopt(fd, SOL_SOCKET, SO_RCVBUF, &(int){RECEIVE_BUFFER_BYTES}, sizeof(int));
        /* Other sockets join the groups. An IPv6 socket does not hear their IPv4 packets unless it asks. */
        if (type == SOCK_DGRAM)
            setsockopt(fd, IPPROTO_IP, IP_MULTICAST_ALL, &(int){1}, sizeof(int));
        if (address->any.sa_family == AF_INET6)
            setsockopt(fd, IPPROTO_IPV6, IPV6_V6ONLY, &(int){0}, sizeof(int));
        if (bind(fd, &address->any, address_size(address)) == 0 &&
            (type == SOCK_DGRAM || listen(fd, BACKLOG) == 0))
            return fd;
    }
    int status = error_errno();
    if (fd >= 0)
        close(fd);
    return error_set(error, status, "cannot listen on %s (%s): %s%s", address_format(address).text,
                     type == SOCK_DGRAM ? "UDP" : "TCP", strerror(-status), advise(status));
}
