/* Tables as spreadsheets save them: commas, semicolons or tabs, quotes, and any line ending. */
#pragma once

#include <stddef.h>

#include "base/error.h"

enum { CSV_COLUMNS = 32 };

struct csv_row {
    /* In the file, from 1. */
    size_t line;
    /* Up to the last cell that is not empty. Cells are trimmed, and those past `count` are "". */
    size_t count;
    /* The same with the empty ones. */
    size_t width;
    const char *cells[CSV_COLUMNS];
};

struct csv {
    char *next;
    size_t line;
    char separator;
};

/* `text` is UTF-8, and is cut up in place. */
void csv_init(struct csv *csv, char *text);

/* Reads the next row that has anything in it. Returns 1, 0 at the end, or -EINVAL. */
int csv_next(struct csv *csv, struct csv_row *row, struct error *error);

/* Reads a number with a decimal point or comma, and perhaps a percent sign after it. */
bool csv_number(const char *cell, double *number);
