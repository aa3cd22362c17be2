/* Real-time priority for the main thread, which runs the loop, and for the threads that work for it. */
#pragma once

#include <stdbool.h>

enum { PRIORITY_ORDINARY = 0, PRIORITY_LOWEST_REAL_TIME = 1 };

/* Of the calling thread alone; threads that it starts later are ordinary. False if it is not permitted. */
bool priority_set(int priority);

int priority_of_loop(void);

/*
 * Woken by uv_async_send(), a loop of libuv before 1.45 spins until the sender is back from that call. If it
 * has taken the sender's core by a higher priority, both hang, and on one core so does the whole machine. So
 * a thread matches the loop before it sends, and restores itself before it works again.
 */
void priority_match_loop(void);
void priority_restore(void);
