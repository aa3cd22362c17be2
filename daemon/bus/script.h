/* Prepared transactions with one chip. The driver writes a script, and a bus thread carries it out. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum step_kind {
    STEP_WRITE,
    /* Fills the step's bytes. */
    STEP_READ,
    /* Reads, and ends the script with -EBADMSG unless the chip holds the step's bytes. */
    STEP_EXPECT,
    STEP_WAIT,
};

struct step {
    uint16_t kind;
    uint16_t reg;
    /* In bytes, or for a wait in microseconds. */
    uint16_t size;
    /* Where its bytes are in the script's data. */
    uint16_t offset;
};

/* Room for a whole set-up followed by an upload of every other dot. */
enum { SCRIPT_STEPS = 160, SCRIPT_BYTES = 1024 };

struct script {
    size_t step_count, data_size;
    /* The writes are for every chip on the I2C bus. */
    bool broadcast;
    struct step steps[SCRIPT_STEPS];
    uint8_t data[SCRIPT_BYTES];
};

/* What transactions cost on a bus. */
struct wire_cost {
    /* Addressing, and the pause that a transaction brings. */
    int64_t transaction_ns;
    int64_t byte_ns;
    /* The most data bytes that one transaction writes. */
    size_t max_write;
    /* No transaction crosses a multiple of 256 registers. */
    bool paged;
};

void script_clear(struct script *script);
void script_write(struct script *script, unsigned reg, const uint8_t *bytes, size_t size);
void script_write_byte(struct script *script, unsigned reg, uint8_t value);
void script_read(struct script *script, unsigned reg, size_t size);
void script_expect(struct script *script, unsigned reg, const uint8_t *bytes, size_t size);
void script_wait(struct script *script, unsigned duration_us);

/* After a run: puts what was read into `registers`, each byte at its address. */
void script_copy_reads(const struct script *script, uint8_t *registers);

/* How many of `size` bytes from `reg` on one transaction can write. */
size_t wire_reach(const struct wire_cost *cost, unsigned reg, size_t size);
int64_t wire_write_ns(const struct wire_cost *cost, unsigned reg, size_t size);
int64_t script_cost_ns(const struct script *script, const struct wire_cost *cost);
