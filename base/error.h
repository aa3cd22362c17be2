/*
 * Functions that can fail return 0 or a negative errno, and describe the failure in a struct error.
 * The message is made once, where the cause is known; callers only add where it happened.
 */
#pragma once

#include <errno.h>
#include <stdbool.h>

#include "base/macros.h"

struct error {
    char message[768];
    /* The JSON value at fault, if there is one: a file's reader turns it into a line and a column. */
    const void *node;
    bool has_place;
};

/* The status for the system call that has just failed. */
static inline int error_errno(void)
{
    int status = -errno;
    return status < 0 ? status : -EIO;
}

void error_format(struct error *error, const void *node, const char *format, ...) PRINTF_LIKE(3);

/* Sets the message and yields `status`, so that `return error_set(...)` ends a function. */
#define error_set(error, status, ...) (error_format((error), NULL, __VA_ARGS__), (status))

/* The same for a wrong JSON value; yields -EINVAL. */
#define error_at(error, node, ...) (error_format((error), (node), __VA_ARGS__), -EINVAL)

#define error_no_memory(error) error_set((error), -ENOMEM, "out of memory")

void error_add_place(struct error *error, const char *format, ...) PRINTF_LIKE(2);

/*
 * Adds an enclosing key or index, from the inside out, and yields `status`.
 * `status` is evaluated first, so it may be the call that makes the message.
 * "model", "[1]" and "chips" make "chips[1].model: message".
 */
#define error_within(error, status, ...)       \
    __extension__({                            \
        int inner_status = (status);           \
        error_add_place((error), __VA_ARGS__); \
        inner_status;                          \
    })

/* Puts "context: " before the whole message, place included. */
void error_add_context(struct error *error, const char *format, ...) PRINTF_LIKE(2);
