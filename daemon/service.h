/* What the daemon says to systemd, and gets from it. Outside systemd, or built without it, these do nothing.
 */
#pragma once

#include <stddef.h>
#include <stdint.h>

void service_ready(const char *status);
void service_reloading(void);
void service_stopping(void);

/* How often the watchdog must be fed; 0 if there is none. */
uint64_t service_watchdog_ms(void);
void service_feed_watchdog(void);

/* Takes the sockets of socket activation, and returns how many there are. */
size_t service_take_sockets(int *fds, size_t capacity);
