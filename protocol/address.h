/* IP addresses as people write them: "127.0.0.1:5860", "[::1]:5860", "localhost:5860". */
#pragma once

#include <netinet/in.h>
#include <stdbool.h>
#include <stddef.h>
#include <sys/socket.h>

#include "base/error.h"

union address {
    struct sockaddr any;
    struct sockaddr_in v4;
    struct sockaddr_in6 v6;
};

enum { HOST_SIZE = 256, ADDRESS_TEXT_SIZE = sizeof "[]:65535" + INET6_ADDRSTRLEN };

/*
 * Splits HOST:PORT, and takes the brackets off an IPv6 host. The host may be empty, or any name. Without a
 * port `*port` is `default_port`, and if that is negative the port must be given.
 */
int address_split(const char *text, int default_port, char host[HOST_SIZE], int *port, struct error *error);

/*
 * The same, for an address to listen on. The host is a number or "localhost"; empty or "*" is 0.0.0.0.
 * It asks no name server, so it never blocks.
 */
int address_parse(union address *address, const char *text, int default_port, struct error *error);

socklen_t address_size(const union address *address);
int address_port(const union address *address);
bool address_is_loopback(const union address *address);

/* The host alone in one form for both families: an IPv4 address is mapped into IPv6. */
struct in6_addr address_host(const union address *address);

/* HOST:PORT: `address_format(&address).text`. A mapped IPv4 address is written as IPv4. */
struct address_text {
    char text[ADDRESS_TEXT_SIZE];
};

struct address_text address_format(const union address *address);
