/* The sockets that inputs listen on. */
#pragma once

#include "protocol/address.h"

/*
 * Opens a non-blocking SOCK_DGRAM, or a listening SOCK_STREAM. Returns the descriptor, or a negative errno.
 * Other programs may bind a `shared` UDP port too; each then gets the multicast and broadcast packets.
 */
int input_socket_open(const union address *address, int type, bool shared, struct error *error);
