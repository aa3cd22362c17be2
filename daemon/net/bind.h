/* Makes bound sockets that do not listen yet. Each call returns the descriptor, or a negative errno. */
#pragma once

#include "config/access.h"

int bind_tcp(const union address *address, struct error *error);

/* For its owner and `group` alone. It takes the place of a socket that a crash has left behind. */
int bind_unix(const struct sockaddr_un *address, gid_t group, struct error *error);
