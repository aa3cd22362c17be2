/* The failures that have an exit code of their own. Any other lies in the command line or a local file. */
#pragma once

#include <errno.h>

enum {
    /* The daemon answered, and said no. */
    FAILED_REFUSED = -EREMOTEIO,
    /* No connection, no answer in time, or not an lp586xd. */
    FAILED_UNREACHABLE = -ENOTCONN,
    /* No valid token, or a read-only one. */
    FAILED_DENIED = -EKEYREJECTED,
    /* The command worked, and found a bad LED or a chip that is offline. */
    FAILED_HARDWARE = -EHWPOISON,
};
