#include "protocol/base64.h"

#include <stdlib.h>
#include <string.h>

#define SPACE " \t\r\n"

char *base64_encode(const void *data, size_t size)
{
    static const char alphabet[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    const uint8_t *bytes = data;
    char *text = malloc((size + 2) / 3 * 4 + 1);
    if (!text)
        return NULL;
    char *out = text;
    for (size_t i = 0; i < size; i += 3) {
        size_t taken = MIN(size - i, 3);
        uint32_t group = 0;
        for (size_t k = 0; k < taken; k++)
            group |= (uint32_t)bytes[i + k] << (16 - 8 * k);
        for (size_t k = 0; k < 4; k++)
            *out++ = k <= taken ? alphabet[group >> (18 - 6 * k) & 63] : '=';
    }
    *out = '\0';
    return text;
}

static int digit_value(char digit)
{
    if (digit >= 'A' && digit <= 'Z')
        return digit - 'A';
    if (digit >= 'a' && digit <= 'z')
        return digit - 'a' + 26;
    if (digit >= '0' && digit <= '9')
        return digit - '0' + 52;
    if (digit == '+' || digit == '-')
        return 62;
    return digit == '/' || digit == '_' ? 63 : -1;
}

int base64_decode(const char *text, uint8_t **data, size_t *size, struct error *error)
{
    *size = 0;
    *data = malloc(strlen(text) / 4 * 3 + 3);
    if (!*data)
        return error_no_memory(error);
    uint32_t group = 0;
    unsigned bits = 0;
    const char *next = text;
    for (; *next; next++) {
        int value = digit_value(*next);
        if (value < 0 && strchr(SPACE, *next))
            continue;
        if (value < 0)
            break;
        group = group << 6 | value;
        bits += 6;
        if (bits >= 8) {
            bits -= 8;
            (*data)[(*size)++] = group >> bits & 0xFF;
        }
    }
    bool has_stray = next[strspn(next, "=" SPACE)];
    if (!has_stray && bits != 6)
        return 0;
    free(*data);
    *data = NULL;
    if (has_stray)
        return error_set(error, -EINVAL, "character %td does not belong in base64", next - text + 1);
    return error_set(error, -EINVAL, "the base64 is cut short");
}
