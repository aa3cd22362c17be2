#include "config/calibration.h"

#include <math.h>
#include <string.h>

#include "chip/registers.h"
#include "protocol/csv.h"

enum { NO_COLUMN = CSV_COLUMNS };

struct table {
    int max_lines;
    float *percents;
    /* A list has a row for each dot. */
    bool is_list;
    size_t line_column, sink_column, percent_column;
    /* Otherwise: where sink 0 is. */
    size_t first_column;
    int rows;
    bool given[MAX_DOTS];
};

static size_t count_numbers(const struct csv_row *row)
{
    size_t count = 0;
    double number;
    for (size_t column = 0; column < row->count; column++)
        count += csv_number(row->cells[column], &number);
    return count;
}

/* 0 to 17 or 1 to 18 are the sinks' numbers, not their currents. */
static bool numbers_the_sinks(const struct csv_row *row)
{
    double first = 0, number;
    if (row->count < SINKS || !csv_number(row->cells[row->count - SINKS], &first) || first > 1)
        return false;
    for (size_t sink = 0; sink < SINKS; sink++) {
        if (!csv_number(row->cells[row->count - SINKS + sink], &number) || number != first + (double)sink)
            return false;
    }
    return true;
}

/* Takes what a title or a heading says of the columns. */
static void read_heading(struct table *table, const struct csv_row *row)
{
    if (row->count >= SINKS) {
        table->first_column = row->count - SINKS;
        return;
    }
    size_t line = NO_COLUMN, sink = NO_COLUMN, percent = NO_COLUMN;
    for (size_t column = 0; column < row->count; column++) {
        const char *cell = row->cells[column];
        if (strcasecmp(cell, "line") == 0)
            line = column;
        else if (strcasecmp(cell, "sink") == 0 || strcasecmp(cell, "cs") == 0)
            sink = column;
        else if (strcasestr(cell, "percent") || strchr(cell, '%'))
            percent = column;
    }
    if (line != NO_COLUMN && sink != NO_COLUMN && percent != NO_COLUMN) {
        table->is_list = true;
        table->line_column = line;
        table->sink_column = sink;
        table->percent_column = percent;
    }
}

static int read_cell(const struct csv_row *row, size_t column, const char *what, int max, bool whole,
                     double *number, struct error *error)
{
    if (csv_number(row->cells[column], number) && *number >= 0 && *number <= max &&
        (!whole || *number == floor(*number)))
        return 0;
    return error_set(error, -EINVAL, "line %zu, column %zu: \"%.40s\" is not allowed; give a %s from 0 to %d",
                     row->line, column + 1, row->cells[column], what, max);
}

static int read_list_row(struct table *table, const struct csv_row *row, struct error *error)
{
    double line = 0, sink = 0, percent = 0;
    int status = read_cell(row, table->line_column, "line", table->max_lines - 1, true, &line, error);
    if (status == 0)
        status = read_cell(row, table->sink_column, "sink", SINKS - 1, true, &sink, error);
    if (status == 0)
        status = read_cell(row, table->percent_column, "percentage", 100, false, &percent, error);
    if (status != 0)
        return status;
    size_t dot = (size_t)(line * SINKS + sink);
    if (table->given[dot])
        return error_set(error, -EINVAL, "line %zu: line %g, sink %g is given twice", row->line, line, sink);
    table->given[dot] = true;
    table->percents[dot] = (float)percent;
    return 0;
}

/* With no heading to go by. A word, a 0 or a 1 before the values is the first line's label. */
static size_t find_first_column(const struct csv_row *row)
{
    size_t column = 0;
    double number;
    while (!row->cells[column][0])
        column++;
    bool is_label = !csv_number(row->cells[column], &number) || number == 0 || number == 1;
    if (is_label && row->width > column + SINKS)
        return column + 1;
    return row->count >= SINKS ? row->count - SINKS : row->width == SINKS ? 0 : NO_COLUMN;
}

static int read_grid_row(struct table *table, const struct csv_row *row, struct error *error)
{
    if (table->first_column == NO_COLUMN)
        table->first_column = find_first_column(row);
    if (table->first_column == NO_COLUMN || row->count > table->first_column + SINKS)
        return error_set(error, -EINVAL,
                         "line %zu has %zu columns; give %d values for each line, or a heading with the "
                         "columns line, sink and percent",
                         row->line, row->count, SINKS);
    if (table->rows == table->max_lines)
        return error_set(error, -EINVAL, "line %zu is one row too many; the chip has %d lines", row->line,
                         table->max_lines);
    double percent = 0;
    for (size_t sink = 0; sink < SINKS; sink++) {
        size_t column = table->first_column + sink;
        if (!row->cells[column][0])
            continue;
        int status = read_cell(row, column, "percentage", 100, false, &percent, error);
        if (status != 0)
            return status;
        table->percents[table->rows * SINKS + sink] = (float)percent;
    }
    return 0;
}

int calibration_parse(char *text, int min_lines, int max_lines, float *percents, struct error *error)
{
    struct table table = {.max_lines = max_lines, .percents = percents, .first_column = NO_COLUMN};
    struct csv csv;
    struct csv_row row;
    int status;
    csv_init(&csv, text);
    while ((status = csv_next(&csv, &row, error)) > 0) {
        if (row.cells[0][0] == '#')
            continue;
        /* A title may hold a number, such as a date or a board's revision. */
        if (table.rows == 0 && !table.is_list && (count_numbers(&row) < 2 || numbers_the_sinks(&row))) {
            read_heading(&table, &row);
            continue;
        }
        status = table.is_list ? read_list_row(&table, &row, error) : read_grid_row(&table, &row, error);
        if (status != 0)
            return status;
        table.rows++;
    }
    if (status == 0 && table.rows < (table.is_list ? 1 : min_lines))
        return error_set(error, -EINVAL,
                         "it has %d rows of values; give a row of %d for each of the %d lines, or a heading "
                         "with the columns line, sink and percent",
                         table.rows, SINKS, min_lines);
    return status;
}
