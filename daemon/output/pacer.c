#include "output/pacer.h"

#include <math.h>

#include "base/macros.h"

/* In this time any rate in millihertz has a whole number of slots, and the products below fit in 64 bits. */
#define BLOCK_NS (1000 * NS_PER_S)

/* With adaptive pacing a repeat is in the way of the next pushed frame, so it waits as long as it safely can.
 */
#define ADAPTIVE_REPEAT_NS (NS_PER_S / 24)

void pacer_set_rate(struct pacer *pacer, double fps)
{
    pacer->rate_mhz = llrint(fps * 1000);
}

int64_t pacer_period_ns(const struct pacer *pacer)
{
    return BLOCK_NS / pacer->rate_mhz;
}

int64_t pacer_repeat_ns(const struct pacer *pacer)
{
    return MAX(ADAPTIVE_REPEAT_NS, 2 * pacer_period_ns(pacer));
}

/* The first slot at or after a time on the daemon's clock. */
static int64_t slot_from(const struct pacer *pacer, int64_t clock_ns)
{
    int64_t block = clock_ns / BLOCK_NS - (clock_ns % BLOCK_NS < 0);
    return block * pacer->rate_mhz +
           ((clock_ns - block * BLOCK_NS) * pacer->rate_mhz + BLOCK_NS - 1) / BLOCK_NS;
}

static int64_t slot_clock_ns(const struct pacer *pacer, int64_t slot)
{
    return slot / pacer->rate_mhz * BLOCK_NS + slot % pacer->rate_mhz * BLOCK_NS / pacer->rate_mhz;
}

static struct frame_plan plan_adaptive(const struct pacer *pacer, int64_t now_ns,
                                       const struct frame_request *request)
{
    int64_t period_ns = pacer_period_ns(pacer), slot_ns = request->change_ns;
    if (request->keep_pulsing)
        slot_ns = MIN(slot_ns, pacer->pulse_ns + pacer_repeat_ns(pacer));
    if (pacer->has_pulsed)
        slot_ns = MAX(slot_ns, pacer->pulse_ns + period_ns);
    slot_ns = MAX(slot_ns, now_ns);
    return (struct frame_plan){slot_ns - request->lead_ns, slot_ns, false};
}

struct frame_plan pacer_plan(const struct pacer *pacer, struct instant now,
                             const struct frame_request *request)
{
    if (request->change_ns == TIME_NEVER && !request->keep_pulsing)
        return (struct frame_plan){TIME_NEVER, TIME_NEVER, false};
    if (pacer->pacing == PACING_ADAPTIVE)
        return plan_adaptive(pacer, now.steady_ns, request);

    int64_t period_ns = pacer_period_ns(pacer), offset_ns = now.clock_ns - now.steady_ns;
    int64_t wanted_ns = request->keep_pulsing ? now.steady_ns : MAX(request->change_ns, now.steady_ns);
    bool continues = pacer->has_pulsed && (request->keep_pulsing || request->change_ns <= pacer->slot_ns);

    /* A frame that follows another keeps its slot even if it will be a little late. */
    int64_t earliest_ns = continues ? wanted_ns : MAX(wanted_ns, now.steady_ns + request->lead_ns);
    if (pacer->has_pulsed)
        earliest_ns = MAX(earliest_ns, pacer->pulse_ns + period_ns / 2);
    int64_t slot_ns = slot_clock_ns(pacer, slot_from(pacer, earliest_ns + offset_ns)) - offset_ns;
    return (struct frame_plan){slot_ns - request->lead_ns, slot_ns, continues};
}

int64_t pacer_pulsed(struct pacer *pacer, const struct frame_plan *plan, int64_t pulse_ns, struct instant now)
{
    /* Each pulse counts for the slot nearest to it. */
    int64_t shift_ns = now.clock_ns - now.steady_ns - pacer_period_ns(pacer) / 2;
    int64_t missed = slot_from(pacer, pulse_ns + shift_ns) - slot_from(pacer, pacer->pulse_ns + shift_ns) - 1;
    pacer->slot_ns = MAX(plan->slot_ns, pulse_ns);
    pacer->pulse_ns = pulse_ns;
    pacer->has_pulsed = true;
    return plan->continues ? MAX(missed, 0) : 0;
}
