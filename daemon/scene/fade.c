#include "scene/fade.h"

#include <stdlib.h>

#include "base/macros.h"

/* The two clocks are read one after the other, so they may differ by this much without a step. */
#define CLOCK_STEP_NS NS_PER_MS

int64_t elapsed_ns(struct instant since, struct instant at)
{
    int64_t steady_ns = at.steady_ns - since.steady_ns;
    int64_t clock_ns = at.clock_ns - since.clock_ns;
    return llabs(clock_ns - steady_ns) < CLOCK_STEP_NS ? clock_ns : steady_ns;
}

struct fade fade_begin(struct instant start, int duration_ms)
{
    return (struct fade){.start = start, .duration_ns = duration_ms * NS_PER_MS, .limit = 1};
}

double fade_progress(const struct fade *fade, struct instant at)
{
    int64_t passed_ns = elapsed_ns(fade->start, at);
    if (passed_ns < 0)
        return 0;
    if (passed_ns >= fade->duration_ns)
        return fade->limit;
    return MIN((double)passed_ns / (double)fade->duration_ns, fade->limit);
}

void fade_interrupt(struct fade *fade, struct instant at)
{
    fade->limit = fade_progress(fade, at);
}

int64_t fade_next_ns(const struct fade *fade, struct instant at)
{
    if (fade_progress(fade, at) >= fade->limit)
        return TIME_NEVER;
    return MAX(at.steady_ns, fade->start.steady_ns - CLOCK_STEP_NS);
}
