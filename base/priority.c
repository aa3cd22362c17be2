#include "base/priority.h"

#include <sched.h>
#include <sys/syscall.h>
#include <unistd.h>

#include "base/macros.h"

static _Thread_local bool is_raised;

/* The system calls themselves, which act on one thread. musl's wrappers refuse them for that reason. */
bool priority_set(int priority)
{
    struct sched_param param = {.sched_priority = priority};
    int policy = priority == PRIORITY_ORDINARY ? SCHED_OTHER : SCHED_FIFO;
    return syscall(SYS_sched_setscheduler, 0, policy | SCHED_RESET_ON_FORK, &param) == 0;
}

static int priority_of(pid_t thread)
{
    struct sched_param param = {0};
    syscall(SYS_sched_getparam, thread, &param);
    return param.sched_priority;
}

int priority_of_loop(void)
{
    return priority_of(getpid());
}

/* A loop that is ordinary now may be real-time by the time that it is woken. */
void priority_match_loop(void)
{
    int loop = priority_of_loop();
    int wanted = MAX(loop, PRIORITY_LOWEST_REAL_TIME);
    if (priority_of(0) < wanted)
        is_raised = priority_set(wanted);
}

void priority_restore(void)
{
    if (is_raised)
        priority_set(PRIORITY_ORDINARY);
    is_raised = false;
}
