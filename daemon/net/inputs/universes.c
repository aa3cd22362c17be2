#include "net/inputs/universes.h"

#include <stdlib.h>
#include <string.h>

int universes_init(struct universes *universes, struct input *input, int loss_ms, struct error *error)
{
    const struct input_settings *settings = &input->settings;
    size_t count = settings->universe_count;
    *universes = (struct universes){
        .input = input,
        .count = count,
        .all = calloc(count, sizeof(struct universe)),
        .claims = calloc(count * SOURCES_MAX, sizeof(struct claim)),
        .loss_ns = (settings->timeout_ms ? settings->timeout_ms : loss_ms) * NS_PER_MS,
        .next_loss_ns = TIME_NEVER,
    };
    if (!universes->all || !universes->claims)
        return error_no_memory(error);
    return gather_init(&universes->gather, count, settings->gather_ms * NS_PER_MS, error);
}

void universes_finish(struct universes *universes)
{
    raster_close(&universes->raster);
    gather_finish(&universes->gather);
    free(universes->all);
    free(universes->claims);
    *universes = (struct universes){0};
}

bool universes_find(struct universes *universes, struct source *source, const struct arrival *arrival,
                    int number, size_t *index)
{
    const struct input_settings *settings = &universes->input->settings;
    *index = (size_t)(number - settings->universe);
    if (*index < universes->count)
        return true;
    ledger_drop(&universes->input->ledger, source, arrival, DROP_WRONG_UNIVERSE,
                "universe %d was sent, and this input takes %s", number, settings->universes_text);
    return false;
}

struct claim *universes_claim(const struct universes *universes, const struct source *source, size_t index)
{
    return &universes->claims[(size_t)(source - universes->input->ledger.sources) * universes->count + index];
}

static bool outranks(const struct universes *universes, size_t index, const struct source *source,
                     const struct source *rival)
{
    if (!rival)
        return true;
    int lead = universes_claim(universes, source, index)->priority -
               universes_claim(universes, rival, index)->priority;
    return lead ? lead > 0 : memcmp(source->id, rival->id, SOURCE_ID_SIZE) < 0;
}

/* Returns whether the universe has changed hands. */
static bool elect(struct universes *universes, size_t index)
{
    struct source *best = NULL;
    for (size_t i = 0; i < SOURCES_MAX; i++) {
        struct source *source = &universes->input->ledger.sources[i];
        if (source->is_active && universes_claim(universes, source, index)->is_live &&
            outranks(universes, index, source, best))
            best = source;
    }
    struct universe *universe = &universes->all[index];
    if (best == universe->owner)
        return false;
    universes->owned_count += (size_t)(best != NULL) - (size_t)(universe->owner != NULL);
    *universe = (struct universe){.owner = best};
    return true;
}

/* Puts the owner's slots, or black, into the picture. */
static void write_universe(struct universes *universes, size_t index)
{
    static const uint8_t black[DMX_SLOTS];
    const struct input_settings *settings = &universes->input->settings;
    const struct source *owner = universes->all[index].owner;
    int64_t offset = (int64_t)index * settings->universe_size - (settings->start_channel - 1);
    raster_write(&universes->raster, offset, owner ? universes_claim(universes, owner, index)->slots : black,
                 (size_t)settings->universe_size);
}

static void show(struct universes *universes, int64_t now_ns)
{
    if (!raster_show(&universes->raster))
        return;
    universes->has_shown = true;
    struct source *owner = NULL;
    for (size_t i = 0; i < universes->count && !owner; i++)
        owner = universes->all[i].owner;
    ledger_count_frame(&universes->input->ledger, owner, now_ns);
}

static void gather_universe(struct universes *universes, const struct arrival *arrival, size_t index)
{
    enum gather_verdict verdict = gather_arrive(&universes->gather, index, arrival->now_ns);
    if (verdict == GATHER_SHOW_FIRST)
        show(universes, arrival->now_ns);
    if (verdict == GATHER_SKIP)
        ledger_drop(&universes->input->ledger, universes->all[index].owner, arrival, DROP_INCOMPLETE,
                    "a universe of a frame did not come, so the frame was left out");
    write_universe(universes, index);
    /* Only after a first frame is it known that the sender leaves some universes out. */
    size_t expected = universes->has_shown ? universes->owned_count : universes->count;
    if (gather_take_whole(&universes->gather, expected))
        show(universes, arrival->now_ns);
}

void universes_take(struct universes *universes, struct source *source, const struct arrival *arrival,
                    const struct universe_data *data)
{
    if (!input_open_raster(universes->input, &universes->raster, source, arrival))
        return;
    struct claim *claim = universes_claim(universes, source, data->index);
    if (!claim->is_live)
        memset(claim->slots, 0, sizeof claim->slots);
    memcpy(claim->slots, data->slots, data->slot_count);
    claim->is_live = source->is_active = true;
    claim->priority = data->priority;
    claim->sequence = data->sequence;
    claim->heard_ns = arrival->now_ns;
    universes->next_loss_ns = MIN(universes->next_loss_ns, arrival->now_ns + universes->loss_ns);

    bool has_changed_hands = elect(universes, data->index);
    struct universe *universe = &universes->all[data->index];
    if (universe->owner == source) {
        universe->latch_key = data->latch_key;
        if (!data->latch_key)
            gather_universe(universes, arrival, data->index);
        return;
    }
    ledger_drop(&universes->input->ledger, source, arrival, DROP_OUTRANKED, "%s controls universe %zu",
                universe->owner->address, (size_t)universes->input->settings.universe + data->index);
    if (has_changed_hands) {
        write_universe(universes, data->index);
        gather_touch(&universes->gather, arrival->now_ns);
    }
}

/* What takes the place of the claim is not shown at once, since the source's other universes may go too. */
static void end_claim(struct universes *universes, struct source *source, size_t index, bool hold,
                      int64_t now_ns)
{
    universes_claim(universes, source, index)->is_live = false;
    source->is_active = false;
    for (size_t i = universes->count; i > 0 && !source->is_active; i--)
        source->is_active = universes_claim(universes, source, i - 1)->is_live;
    if (!elect(universes, index))
        return;
    universes->has_shown = universes->has_shown && universes->owned_count;
    if (hold && !universes->all[index].owner)
        return;
    write_universe(universes, index);
    gather_touch(&universes->gather, now_ns);
    if (universes->owned_count)
        return;
    raster_close(&universes->raster);
    gather_reset(&universes->gather);
}

void universes_terminate(struct universes *universes, struct source *source, size_t index, int64_t now_ns)
{
    if (universes_claim(universes, source, index)->is_live)
        end_claim(universes, source, index, false, now_ns);
}

void universes_latch(struct universes *universes, unsigned key, int64_t now_ns)
{
    bool has_latched = false;
    for (size_t i = 0; i < universes->count; i++) {
        if (universes->all[i].latch_key != key)
            continue;
        universes->all[i].latch_key = 0;
        write_universe(universes, i);
        has_latched = true;
    }
    if (!has_latched)
        return;
    gather_reset(&universes->gather);
    show(universes, now_ns);
}

static void lose_silent_claims(struct universes *universes, int64_t now_ns)
{
    universes->next_loss_ns = TIME_NEVER;
    for (size_t i = 0; i < SOURCES_MAX; i++) {
        struct source *source = &universes->input->ledger.sources[i];
        for (size_t index = 0; index < universes->count && source->is_active; index++) {
            const struct claim *claim = universes_claim(universes, source, index);
            int64_t loss_ns = claim->heard_ns + universes->loss_ns;
            if (claim->is_live && loss_ns <= now_ns)
                end_claim(universes, source, index, universes->input->settings.timeout_ms == 0, now_ns);
            else if (claim->is_live)
                universes->next_loss_ns = MIN(universes->next_loss_ns, loss_ns);
        }
    }
}

int64_t universes_tick(struct universes *universes, int64_t now_ns)
{
    if (universes->next_loss_ns <= now_ns)
        lose_silent_claims(universes, now_ns);
    if (universes->gather.due_ns <= now_ns) {
        gather_reset(&universes->gather);
        show(universes, now_ns);
    }
    return MIN(universes->next_loss_ns, universes->gather.due_ns);
}
