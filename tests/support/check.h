/* cmocka with the headers that it needs, and the assertions that tests share. */
#pragma once

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include "base/error.h"
#include "base/macros.h"
#include "protocol/json.h"

/* Declares a test that needs no fixture. */
#define TEST(name) static void name(void **state __attribute__((unused)))

#define assert_contains(text, part) check_contains((text), (part), __FILE__, __LINE__)
#define assert_near(value, expected, tolerance) \
    check_near((value), (expected), (tolerance), __FILE__, __LINE__)
/* Asserts that a call returned 0, and shows its message if not. */
#define assert_ok(status, error) check_ok((status), (error), __FILE__, __LINE__)

void check_contains(const char *text, const char *part, const char *file, int line);
void check_near(double value, double expected, double tolerance, const char *file, int line);
void check_ok(int status, const struct error *error, const char *file, int line);

/* Parses JSON written with ' for ", which spares tests the backslashes. The caller deletes it. */
cJSON *test_json(const char *text);

/* A seeded generator: a number from 0 to bound - 1. */
uint32_t test_random(uint64_t *seed, uint32_t bound);
