#include "service.h"

#include <inttypes.h>
#include <stdio.h>

#include "base/clock.h"
#include "base/text.h"

#ifdef LP586XD_SYSTEMD
#include <systemd/sd-daemon.h>
#else
#define SD_LISTEN_FDS_START 3
#define sd_notify(unset, state) ((void)(state))
#define sd_watchdog_enabled(unset, us) 0
#define sd_listen_fds(unset) 0
#endif

void service_ready(const char *status)
{
    /* A line break in the status would start another assignment. */
    char state[1024] = "READY=1\nSTATUS=";
    size_t length = sizeof "READY=1\nSTATUS=" - 1;
    text_escape(state + length, sizeof state - length, status);
    sd_notify(0, state);
}

void service_reloading(void)
{
    char state[64];
    snprintf(state, sizeof state, "RELOADING=1\nMONOTONIC_USEC=%" PRId64, clock_steady_ns() / NS_PER_US);
    sd_notify(0, state);
}

void service_stopping(void)
{
    sd_notify(0, "STOPPING=1");
}

uint64_t service_watchdog_ms(void)
{
    uint64_t timeout_us = 0;
    return sd_watchdog_enabled(0, &timeout_us) > 0 ? timeout_us / 1000 : 0;
}

void service_feed_watchdog(void)
{
    sd_notify(0, "WATCHDOG=1");
}

size_t service_take_sockets(int *fds, size_t capacity)
{
    int offered = sd_listen_fds(1);
    size_t count = 0;
    for (; (int)count < offered && count < capacity; count++)
        fds[count] = SD_LISTEN_FDS_START + (int)count;
    return count;
}
