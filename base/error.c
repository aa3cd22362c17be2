#include "base/error.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "base/text.h"

void error_format(struct error *error, const void *node, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(error->message, sizeof error->message, format, arguments);
    va_end(arguments);
    text_mend(error->message);
    error->node = node;
    error->has_place = false;
}

static __attribute__((format(printf, 3, 0))) void prepend(struct error *error, const char *separator,
                                                          const char *format, va_list arguments)
{
    char prefix[256];
    char rest[sizeof error->message];
    vsnprintf(prefix, sizeof prefix, format, arguments);
    memcpy(rest, error->message, sizeof rest);
    snprintf(error->message, sizeof error->message, "%s%s%s", prefix, separator, rest);
    text_mend(error->message);
}

void error_add_place(struct error *error, const char *format, ...)
{
    const char *separator = !error->has_place ? ": " : error->message[0] == '[' ? "" : ".";
    va_list arguments;
    va_start(arguments, format);
    prepend(error, separator, format, arguments);
    va_end(arguments);
    error->has_place = true;
}

void error_add_context(struct error *error, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    prepend(error, ": ", format, arguments);
    va_end(arguments);
    error->has_place = false;
}
