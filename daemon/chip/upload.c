#include "chip/upload.h"

#include "base/macros.h"
#include "chip/registers.h"

enum { SKIPPED = -1 };

/*
 * best[n] is the least cost of serving the first n dots. Either dot n - 1 is unchanged and skipped, or it
 * ends a transaction that starts at some dot s within reach: best[s] + overhead + (n - s) x a dot's time. The
 * queue keeps the starts that can still win, best first, which makes the whole search linear.
 */
static int64_t choose_starts(const struct upload *upload, const struct wire_cost *cost, int *starts)
{
    int64_t dot_ns = cost->byte_ns * (int64_t)upload->dot_size, best[MAX_DOTS + 1];
    int reach = (int)MAX(cost->max_write / upload->dot_size, 1), page = (int)(256 / upload->dot_size);
    int queue[MAX_DOTS] = {0}, head = 0, tail = 0;
    best[0] = 0;
    for (int dot = 0; dot < (int)upload->dots; dot++) {
        if (cost->paged && dot == page)
            head = tail;
        while (tail > head && best[queue[tail - 1]] + (dot - queue[tail - 1]) * dot_ns > best[dot])
            tail--;
        queue[tail++] = dot;
        head += queue[head] <= dot - reach;
        int start = queue[head];
        starts[dot] = upload->changed[dot] ? start : SKIPPED;
        best[dot + 1] = upload->changed[dot] ? best[start] + cost->transaction_ns + (dot + 1 - start) * dot_ns
                                             : best[dot];
    }
    return best[upload->dots];
}

int64_t upload_plan(const struct upload *upload, const struct wire_cost *cost, struct script *script)
{
    int starts[MAX_DOTS];
    int64_t total_ns = choose_starts(upload, cost, starts);

    /* The choices lead backwards from the last dot. */
    int firsts[MAX_DOTS], ends[MAX_DOTS], count = 0;
    for (int end = (int)upload->dots; end > 0;) {
        int start = starts[end - 1];
        if (start == SKIPPED) {
            end--;
            continue;
        }
        /* Where a transaction holds one dot or less, neighbours share a step, and the bus splits it. */
        bool joins = count && firsts[count - 1] == end && cost->max_write < 2 * upload->dot_size;
        if (!joins)
            ends[count++] = end;
        end = firsts[count - 1] = start;
    }
    while (count--) {
        size_t offset = (size_t)firsts[count] * upload->dot_size;
        script_write(script, REG_PWM + offset, upload->pwm + offset,
                     (size_t)(ends[count] - firsts[count]) * upload->dot_size);
    }
    return total_ns;
}
