#include "protocol/json_scan.h"

#include <ctype.h>
#include <math.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include "base/limits.h"
#include "base/text.h"

struct scanner {
    const char *text;
    size_t size, at;
    bool lenient;
    char *blanked;
    size_t values, wanted_value, wanted_at;
    struct error *error;
};

static int scan_value(struct scanner *scanner, int depth, size_t place);

/* The byte `ahead` of the current one, or -1 past the end. */
static int peek(const struct scanner *scanner, size_t ahead)
{
    return scanner->at + ahead < scanner->size ? (uint8_t)scanner->text[scanner->at + ahead] : -1;
}

static bool accept(struct scanner *scanner, const char *word)
{
    size_t length = strlen(word);
    if (scanner->size - scanner->at < length || memcmp(scanner->text + scanner->at, word, length) != 0)
        return false;
    scanner->at += length;
    return true;
}

static void add_position(const char *text, size_t at, struct error *error)
{
    size_t line = 1;
    size_t column = 1;
    for (size_t i = 0; i < at; i++) {
        if (text[i] == '\r' || (text[i] == '\n' && (i == 0 || text[i - 1] != '\r'))) {
            line++;
            column = 1;
        } else if (text[i] != '\n' && (text[i] & 0xC0) != 0x80) {
            column++;
        }
    }
    error_add_context(error, "line %zu, column %zu", line, column);
}

static int fail(struct scanner *scanner, const char *problem)
{
    error_format(scanner->error, NULL, "%s", problem);
    add_position(scanner->text, scanner->at, scanner->error);
    return -EINVAL;
}

static int expected(struct scanner *scanner, const char *what)
{
    char problem[160] = "";
    const char *found = scanner->text + scanner->at;
    uint32_t code_point = 0;
    int length = (int)utf8_decode(found, scanner->size - scanner->at, &code_point);
    while (isalnum(peek(scanner, 0)) && length < 24 && isalnum(peek(scanner, length)))
        length++;
    text_append(problem, sizeof problem, "expected %s, but found ", what);
    if (peek(scanner, 0) < 0)
        text_append(problem, sizeof problem, "the end of the text");
    else if (code_point < 0x20)
        text_append(problem, sizeof problem, "the byte 0x%02X", peek(scanner, 0));
    else
        text_append(problem, sizeof problem, "%.*s", length, found);
    if (code_point == '\'' || (code_point >= 0x2018 && code_point <= 0x201E))
        text_append(problem, sizeof problem, " (JSON needs straight double quotes)");
    return fail(scanner, problem);
}

static void blank(struct scanner *scanner, size_t from, size_t to)
{
    if (scanner->blanked)
        memset(scanner->blanked + from, ' ', to - from);
}

/* Passes a comment or a no-break space. A comment that never ends is left for the caller to trip over. */
static bool skip_extra(struct scanner *scanner)
{
    size_t start = scanner->at;
    if (accept(scanner, "//") || accept(scanner, "#")) {
        while (peek(scanner, 0) >= 0 && peek(scanner, 0) != '\n' && peek(scanner, 0) != '\r')
            scanner->at++;
    } else if (accept(scanner, "/*")) {
        const char *end = memmem(scanner->text + scanner->at, scanner->size - scanner->at, "*/", 2);
        scanner->at = end ? (size_t)(end + 2 - scanner->text) : start;
    } else {
        accept(scanner, "\xC2\xA0");
    }
    blank(scanner, start, scanner->at);
    return scanner->at > start;
}

static void skip_space(struct scanner *scanner)
{
    do {
        for (int c; (c = peek(scanner, 0)) == ' ' || c == '\t' || c == '\n' || c == '\r';)
            scanner->at++;
    } while (scanner->lenient && skip_extra(scanner));
}

/* The unit of a \uXXXX escape that starts `ahead`, or -1. */
static long peek_unit(const struct scanner *scanner, size_t ahead)
{
    char digits[5] = "";
    if (peek(scanner, ahead) != '\\' || peek(scanner, ahead + 1) != 'u')
        return -1;
    for (size_t i = 0; i < 4; i++) {
        if (!isxdigit(peek(scanner, ahead + 2 + i)))
            return -1;
        digits[i] = (char)peek(scanner, ahead + 2 + i);
    }
    return strtol(digits, NULL, 16);
}

static int scan_escape(struct scanner *scanner)
{
    if (peek(scanner, 1) > 0 && strchr("\"\\/bfnrt", peek(scanner, 1))) {
        scanner->at += 2;
        return 0;
    }
    long unit = peek_unit(scanner, 0);
    if (unit < 0)
        return fail(scanner, "this escape does not exist; write \\\\ for a backslash");
    if (unit == 0)
        return fail(scanner, "a text cannot hold \\u0000");
    bool is_pair = (unit & 0xFC00) == 0xD800 && (peek_unit(scanner, 6) & 0xFC00) == 0xDC00;
    if ((unit & 0xF800) == 0xD800 && !is_pair)
        return fail(scanner, "this escape is half of a surrogate pair");
    scanner->at += is_pair ? 12 : 6;
    return 0;
}

static int scan_string(struct scanner *scanner)
{
    scanner->at++;
    for (int c; (c = peek(scanner, 0)) != '"';) {
        uint32_t code_point;
        size_t length = utf8_decode(scanner->text + scanner->at, scanner->size - scanner->at, &code_point);
        if (c < 0x20)
            return expected(scanner, "the text's closing \"");
        if (!length)
            return fail(scanner, "this text is not UTF-8; save it as UTF-8");
        if (c != '\\')
            scanner->at += length;
        else if (scan_escape(scanner) < 0)
            return -EINVAL;
    }
    scanner->at++;
    return 0;
}

static bool accept_digits(struct scanner *scanner)
{
    size_t start = scanner->at;
    while (isdigit(peek(scanner, 0)))
        scanner->at++;
    return scanner->at > start;
}

static int scan_number(struct scanner *scanner)
{
    char copy[64] = ""; /* cJSON reads no more of a number than this */
    size_t start = scanner->at;
    if (peek(scanner, 0) == '0' && tolower(peek(scanner, 1)) == 'x')
        return fail(scanner, "a hexadecimal number needs quotes, such as \"0x44\"");
    accept(scanner, "-");
    bool complete = accept(scanner, "0") || accept_digits(scanner);
    if (complete && accept(scanner, "."))
        complete = accept_digits(scanner);
    if (complete && (accept(scanner, "e") || accept(scanner, "E"))) {
        if (!accept(scanner, "+"))
            accept(scanner, "-");
        complete = accept_digits(scanner);
    }
    if (!complete)
        return expected(scanner, "a digit");
    size_t length = scanner->at - start;
    memcpy(copy, scanner->text + start, MIN(length, sizeof copy - 1));
    if (length < sizeof copy && isfinite(strtod(copy, NULL)))
        return 0;
    scanner->at = start;
    return fail(scanner, "this number is too large or too long");
}

static int scan_member(struct scanner *scanner, int depth)
{
    size_t place = scanner->at;
    if (peek(scanner, 0) != '"')
        return expected(scanner, "a key in double quotes");
    if (scan_string(scanner) < 0)
        return -EINVAL;
    skip_space(scanner);
    if (!accept(scanner, ":"))
        return expected(scanner, "a colon");
    skip_space(scanner);
    return scan_value(scanner, depth, place);
}

static int scan_container(struct scanner *scanner, int depth)
{
    bool is_object = peek(scanner, 0) == '{';
    const char *close = is_object ? "}" : "]";
    _Static_assert(LIMIT_JSON_DEPTH == 32, "the message names the limit");
    if (depth > LIMIT_JSON_DEPTH)
        return fail(scanner, "nested deeper than the limit of 32 levels");
    scanner->at++;
    skip_space(scanner);
    if (accept(scanner, close))
        return 0;
    for (;;) {
        if ((is_object ? scan_member(scanner, depth) : scan_value(scanner, depth, scanner->at)) < 0)
            return -EINVAL;
        skip_space(scanner);
        if (accept(scanner, close))
            return 0;
        size_t comma = scanner->at;
        if (!accept(scanner, ","))
            return expected(scanner, is_object ? "a comma or }" : "a comma or ]");
        skip_space(scanner);
        if (scanner->lenient && accept(scanner, close)) {
            blank(scanner, comma, comma + 1);
            return 0;
        }
    }
}

/* `place` is where the value is said to stand: at its key, if it has one. */
static int scan_value(struct scanner *scanner, int depth, size_t place)
{
    if (scanner->values++ == scanner->wanted_value)
        scanner->wanted_at = place;
    int c = peek(scanner, 0);
    if (c == '{' || c == '[')
        return scan_container(scanner, depth + 1);
    if (c == '"')
        return scan_string(scanner);
    if (c == '-' || isdigit(c))
        return scan_number(scanner);
    if (accept(scanner, "true") || accept(scanner, "false") || accept(scanner, "null"))
        return 0;
    return expected(scanner, "a value");
}

static int scan_text(struct scanner *scanner)
{
    skip_space(scanner);
    if (scan_value(scanner, 0, scanner->at) < 0)
        return -EINVAL;
    skip_space(scanner);
    return scanner->at == scanner->size ? 0 : expected(scanner, "the end of the text");
}

int json_scan(const char *text, size_t size, char *blanked, struct error *error)
{
    struct scanner scanner = {.text = text, .size = size, .lenient = blanked, .error = error};
    scanner.blanked = blanked;
    return scan_text(&scanner);
}

void json_scan_locate(const char *text, size_t size, size_t value_number, struct error *error)
{
    struct error unused;
    struct scanner scanner = {
        .text = text, .size = size, .lenient = true, .wanted_value = value_number, .error = &unused};
    scan_text(&scanner);
    add_position(text, scanner.wanted_at, error);
}
