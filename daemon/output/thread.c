#include "output/thread.h"

#include <signal.h>
#include <sys/prctl.h>
#include <sys/resource.h>

#include "base/macros.h"
#include "base/priority.h"

static bool raise_priority(pthread_t thread, int priority)
{
    if (pthread_setschedparam(thread, SCHED_FIFO, &(struct sched_param){.sched_priority = priority}) == 0)
        return true;
    struct rlimit limit;
    return getrlimit(RLIMIT_RTPRIO, &limit) == 0 && limit.rlim_cur > 0 && limit.rlim_cur < (rlim_t)priority &&
           raise_priority(thread, (int)limit.rlim_cur);
}

int thread_start(pthread_t *thread, void *(*run)(void *), void *argument, const char *name, int priority,
                 bool *is_real_time)
{
    /* Both are inherited. The usual slack would stretch every short wait by 50 us. */
    sigset_t all, before;
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &before);
    prctl(PR_SET_TIMERSLACK, 1UL);
    int status = -pthread_create(thread, NULL, run, argument);
    prctl(PR_SET_TIMERSLACK, 0UL);
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    if (status < 0)
        return status;
    pthread_setname_np(*thread, name);
    /* Never below a priority that the administrator gave the loop: see priority_match_loop(). */
    int loop = priority_of_loop();
    *is_real_time &= raise_priority(*thread, MAX(priority, loop));
    return 0;
}

void thread_lock_init(pthread_mutex_t *lock)
{
    pthread_mutexattr_t attributes;
    pthread_mutexattr_init(&attributes);
    pthread_mutexattr_setprotocol(&attributes, PTHREAD_PRIO_INHERIT);
    if (pthread_mutex_init(lock, &attributes) != 0)
        pthread_mutex_init(lock, NULL);
    pthread_mutexattr_destroy(&attributes);
}
