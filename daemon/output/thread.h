/* Threads that keep time. */
#pragma once

#include <pthread.h>
#include <stdbool.h>

/*
 * Starts a thread with every signal blocked. It gets SCHED_FIFO at `priority`, or at the most that
 * RLIMIT_RTPRIO allows; `*is_real_time` is cleared if that is not permitted.
 */
int thread_start(pthread_t *thread, void *(*run)(void *), void *argument, const char *name, int priority,
                 bool *is_real_time);

/* A lock that lends its waiter's priority to its holder. */
void thread_lock_init(pthread_mutex_t *lock);
