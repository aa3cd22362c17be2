#include "base/file.h"

#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/text.h"

/* Grows the buffer as it goes, since a pipe has no size. */
static int read_stream(FILE *file, size_t limit, char **data, size_t *size)
{
    for (size_t capacity = 4096;; capacity *= 2) {
        char *larger = realloc(*data, capacity + 1);
        if (!larger)
            return -ENOMEM;
        *data = larger;
        *size += fread(*data + *size, 1, capacity - *size, file);
        (*data)[*size] = '\0';
        if (ferror(file))
            return error_errno();
        if (*size > limit)
            return -EFBIG;
        if (*size < capacity)
            return 0;
    }
}

int file_read(const char *path, size_t limit, char **data, size_t *size, struct error *error)
{
    *data = NULL;
    *size = 0;
    FILE *file = fopen(path, "rbe");
    int status = file ? read_stream(file, limit, data, size) : error_errno();
    if (file)
        fclose(file);
    if (status == 0)
        return 0;
    free(*data);
    *data = NULL;
    if (status == -EFBIG)
        return error_set(error, status, "%s: the file is larger than the limit of %zu bytes", path, limit);
    return error_set(error, status, "%s: %s", path, strerror(-status));
}

/* Returns the text in UTF-8, or NULL without memory. Half a surrogate pair becomes U+FFFD. */
static char *from_utf16(const uint8_t *bytes, size_t *size, bool big_endian)
{
    size_t units = *size / 2;
    char *text = malloc(3 * units + 1);
    if (!text)
        return NULL;
    *size = 0;
    for (size_t i = 0; i < units; i++) {
        uint32_t unit = bytes[2 * i + !big_endian] << 8 | bytes[2 * i + big_endian];
        uint32_t next =
            i + 1 < units ? bytes[2 * i + 2 + !big_endian] << 8 | bytes[2 * i + 2 + big_endian] : 0;
        if ((unit & 0xFC00) == 0xD800 && (next & 0xFC00) == 0xDC00) {
            unit = 0x10000 + ((unit & 0x3FF) << 10 | (next & 0x3FF));
            i++;
        } else if ((unit & 0xF800) == 0xD800) {
            unit = 0xFFFD;
        }
        *size += utf8_encode(text + *size, unit);
    }
    text[*size] = '\0';
    return text;
}

int file_read_text(const char *path, size_t limit, char **text, size_t *size, struct error *error)
{
    int status = file_read(path, limit, text, size, error);
    if (status != 0 || *size < 2)
        return status;

    /* Without a mark, UTF-16 shows in the zero byte of its first, ASCII, character. */
    const uint8_t *bytes = (const uint8_t *)*text;
    bool big_endian = (bytes[0] == 0xFE && bytes[1] == 0xFF) || (!bytes[0] && bytes[1]);
    bool little_endian = (bytes[0] == 0xFF && bytes[1] == 0xFE) || (bytes[0] && !bytes[1]);
    if (big_endian || little_endian) {
        char *converted = from_utf16(bytes, size, big_endian);
        free(*text);
        *text = converted;
        if (!converted)
            return error_no_memory(error);
    }
    while (strncmp(*text, "\xEF\xBB\xBF", 3) == 0) {
        *size -= 3;
        memmove(*text, *text + 3, *size + 1);
    }
    return 0;
}

int file_resolve(char *out, size_t size, const char *origin, const char *path, struct error *error)
{
    const char *slash = origin && path[0] != '/' ? strrchr(origin, '/') : NULL;
    int folder_length = slash ? (int)(slash + 1 - origin) : 0;
    if ((size_t)snprintf(out, size, "%.*s%s", folder_length, slash ? origin : "", path) >= size)
        return error_set(error, -ENAMETOOLONG, "the path %s is too long", path);
    return 0;
}
