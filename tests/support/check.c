#include "tests/support/check.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

void check_contains(const char *text, const char *part, const char *file, int line)
{
    if (text && strstr(text, part))
        return;
    print_error("\"%s\" does not contain \"%s\"\n", text ? text : "(null)", part);
    _fail(file, line);
}

void check_near(double value, double expected, double tolerance, const char *file, int line)
{
    if (fabs(value - expected) <= tolerance)
        return;
    print_error("%.9g is not within %g of %.9g\n", value, tolerance, expected);
    _fail(file, line);
}

void check_ok(int status, const struct error *error, const char *file, int line)
{
    if (status == 0)
        return;
    print_error("failed with %d: %s\n", status, error->message);
    _fail(file, line);
}

cJSON *test_json(const char *text)
{
    char *copy = strdup(text);
    for (char *quote = copy; (quote = strchr(quote, '\''));)
        *quote = '"';
    cJSON *json = NULL;
    struct error error;
    assert_ok(json_parse(&json, copy, strlen(copy), &error), &error);
    free(copy);
    return json;
}

uint32_t test_random(uint64_t *seed, uint32_t bound)
{
    *seed = *seed * 6364136223846793005ULL + 1442695040888963407ULL;
    return (uint32_t)((*seed >> 32) * bound >> 32);
}
