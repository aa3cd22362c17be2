#include "protocol/csv.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* The candidate that most lines have. A comma comes last, since it may be a decimal one. */
static char guess_separator(const char *text)
{
    static const char candidates[] = "\t;|, ";
    size_t lines[sizeof candidates] = {0}, best = 0;
    unsigned seen = 0;
    bool quoted = false;
    for (; *text; text++) {
        quoted ^= *text == '"';
        const char *found = quoted ? NULL : strchr(candidates, *text);
        if (found && !(seen >> (found - candidates) & 1)) {
            seen |= 1U << (found - candidates);
            lines[found - candidates]++;
        }
        if (*text == '\n' || *text == '\r')
            seen = 0;
    }
    for (size_t i = 1; candidates[i]; i++) {
        if (candidates[i] == ' ' ? lines[best] == 0 : lines[i] > 2 * lines[best])
            best = i;
    }
    return candidates[best];
}

void csv_init(struct csv *csv, char *text)
{
    bool is_declared = strncasecmp(text, "sep=", 4) == 0 && text[4];
    *csv = (struct csv){is_declared ? text + 5 : text, 1, is_declared ? text[4] : guess_separator(text)};
}

/* The length of a space, or of a no-break space, at `text`. */
static size_t space_at(const char *text)
{
    return *text == ' ' ? 1 : strncmp(text, "\xC2\xA0", 2) == 0 ? 2 : 0;
}

/* Unquotes and trims one cell where it stands, and returns the character that ended it. */
static char take_cell(struct csv *csv, const char **cell)
{
    char *from = csv->next;
    while (space_at(from))
        from += space_at(from);
    char *to = from, *end = from;
    *cell = to;
    bool quoted = *from == '"';
    for (from += quoted; *from && (quoted || (*from != csv->separator && !strchr("\r\n", *from))); from++) {
        if (quoted && *from == '"' && from[1] != '"') {
            quoted = false;
            continue;
        }
        from += quoted && *from == '"';
        csv->line += *from == '\n';
        bool is_space = space_at(from);
        from += space_at(from) == 2;
        *to++ = is_space ? ' ' : *from;
        end = is_space ? end : to;
    }
    char stop = *from;
    csv->next = from + (stop != '\0') + (stop == '\r' && from[1] == '\n');
    *end = '\0';
    return stop;
}

int csv_next(struct csv *csv, struct csv_row *row, struct error *error)
{
    for (row->count = 0; row->count == 0; csv->line++) {
        if (!*csv->next)
            return 0;
        row->line = csv->line;
        for (size_t i = 0; i < CSV_COLUMNS; i++)
            row->cells[i] = "";
        char stop = csv->separator;
        for (size_t column = 0; stop == csv->separator; column++) {
            const char *cell;
            stop = take_cell(csv, &cell);
            row->width = column + 1;
            if (!*cell)
                continue;
            if (column >= CSV_COLUMNS)
                return error_set(error, -EINVAL, "line %zu has more than %d columns", row->line, CSV_COLUMNS);
            row->cells[column] = cell;
            row->count = column + 1;
        }
    }
    return 1;
}

bool csv_number(const char *cell, double *number)
{
    char plain[40], *end;
    size_t length = strspn(cell, "0123456789+-.,eE");
    if (length >= sizeof plain)
        return false;
    for (size_t i = 0; i < length; i++)
        plain[i] = cell[i] == ',' ? '.' : cell[i];
    plain[length] = '\0';
    *number = strtod(plain, &end);
    const char *rest = cell + length + strspn(cell + length, " ");
    return end > plain && !*end && isfinite(*number) && (!*rest || strcmp(rest, "%") == 0);
}
