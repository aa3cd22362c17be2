#include "bus/script.h"

#include <assert.h>
#include <string.h>

#include "base/clock.h"
#include "base/macros.h"

void script_clear(struct script *script)
{
    script->step_count = script->data_size = 0;
    script->broadcast = false;
}

static uint8_t *add_step(struct script *script, enum step_kind kind, unsigned reg, size_t size)
{
    size_t offset = script->data_size;
    script->data_size += kind == STEP_WAIT ? 0 : size;
    assert(script->step_count < SCRIPT_STEPS && script->data_size <= SCRIPT_BYTES);
    script->steps[script->step_count++] = (struct step){kind, reg, size, offset};
    return script->data + offset;
}

void script_write(struct script *script, unsigned reg, const uint8_t *bytes, size_t size)
{
    memcpy(add_step(script, STEP_WRITE, reg, size), bytes, size);
}

void script_write_byte(struct script *script, unsigned reg, uint8_t value)
{
    script_write(script, reg, &value, 1);
}

void script_read(struct script *script, unsigned reg, size_t size)
{
    add_step(script, STEP_READ, reg, size);
}

void script_expect(struct script *script, unsigned reg, const uint8_t *bytes, size_t size)
{
    memcpy(add_step(script, STEP_EXPECT, reg, size), bytes, size);
}

void script_wait(struct script *script, unsigned duration_us)
{
    add_step(script, STEP_WAIT, 0, duration_us);
}

void script_copy_reads(const struct script *script, uint8_t *registers)
{
    for (const struct step *step = script->steps; step < script->steps + script->step_count; step++) {
        if (step->kind == STEP_READ)
            memcpy(registers + step->reg, script->data + step->offset, step->size);
    }
}

size_t wire_reach(const struct wire_cost *cost, unsigned reg, size_t size)
{
    size = MIN(size, cost->max_write);
    return cost->paged ? MIN(size, 256 - reg % 256) : size;
}

int64_t wire_write_ns(const struct wire_cost *cost, unsigned reg, size_t size)
{
    int64_t total_ns = (int64_t)size * cost->byte_ns;
    for (size_t done = 0; done < size; done += wire_reach(cost, reg + done, size - done))
        total_ns += cost->transaction_ns;
    return total_ns;
}

int64_t script_cost_ns(const struct script *script, const struct wire_cost *cost)
{
    int64_t total_ns = 0;
    for (const struct step *step = script->steps; step < script->steps + script->step_count; step++) {
        if (step->kind == STEP_WAIT)
            total_ns += step->size * NS_PER_US;
        else
            total_ns += wire_write_ns(cost, step->reg, step->size);
        /* A read addresses the chip twice on I2C, and is a system call of its own on any bus. */
        if (step->kind == STEP_READ || step->kind == STEP_EXPECT)
            total_ns += cost->transaction_ns;
    }
    return total_ns;
}
