/*
 * A target that says MUTATE_AS_JSON has half of its mutations made on the JSON of one part, value by value.
 * Most changes to bytes break the syntax, and so never reach the code behind the parser.
 */
#pragma once

#include "tests/fuzz/support/fuzz.h"

size_t json_mutate(uint8_t *data, size_t size, size_t max_size, unsigned seed);

FUZZ_ENTRY size_t LLVMFuzzerCustomMutator(uint8_t *data, size_t size, size_t max_size, unsigned seed);

#define MUTATE_AS_JSON                                                                         \
    size_t LLVMFuzzerCustomMutator(uint8_t *data, size_t size, size_t max_size, unsigned seed) \
    {                                                                                          \
        return json_mutate(data, size, max_size, seed);                                        \
    }
