#include "config/calibration.h"

#include <math.h>
#include <stdlib.h>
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
    /* Otherwise a row is a line. Where each sink is, once that is known, and whether a heading named them. */
    bool has_columns, has_names;
    size_t columns[SINKS];
    double first_label;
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

/* The number at the end of a heading such as "CS3", "sink 3" or "3"; -1 if it has none up to 18. */
static int number_in(const char *cell)
{
    const char *digits = cell + strcspn(cell, "0123456789");
    char *end;
    long number = strtol(digits, &end, 10);
    return end > digits && number <= SINKS && !end[strspn(end, " (%)")] ? (int)number : -1;
}

/* Takes the columns of a row that has each of 0 to 17, or of 1 to 18, once. Returns how many it has. */
static size_t find_named_sinks(struct table *table, const struct csv_row *row)
{
    size_t columns[SINKS + 1], count = 0;
    uint32_t seen = 0;
    for (size_t column = 0; column < row->count; column++) {
        int number = number_in(row->cells[column]);
        if (number >= 0) {
            columns[number] = column;
            seen |= 1U << number;
            count++;
        }
    }
    uint32_t all = (1U << SINKS) - 1;
    if (count == SINKS && (seen == all || seen == all << 1)) {
        memcpy(table->columns, columns + (seen != all), sizeof table->columns);
        table->has_columns = table->has_names = true;
    }
    return count;
}

static void take_columns_from(struct table *table, size_t first)
{
    for (size_t sink = 0; sink < SINKS; sink++)
        table->columns[sink] = first + sink;
    table->has_columns = true;
}

/* Takes what a title or a heading says of the columns. Returns 1 if the row is one of those, or 0. */
static int read_heading(struct table *table, const struct csv_row *row, struct error *error)
{
    /* A title may hold a number, such as a date or a board's revision. */
    bool has_values = count_numbers(row) > 1;
    if (table->rows || table->is_list || (table->has_names && has_values))
        return 0;
    size_t named = table->has_names ? 0 : find_named_sinks(table, row);
    if (has_values && !table->has_names)
        return 0;
    if (!table->has_names && named > SINKS / 2)
        return error_set(error, -EINVAL, "line %zu: the heading must name each of the sinks 0 to %d once",
                         row->line, SINKS - 1);
    if (!table->has_names && row->count >= SINKS)
        take_columns_from(table, row->count - SINKS);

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
    table->is_list = line != NO_COLUMN && sink != NO_COLUMN && percent != NO_COLUMN;
    table->line_column = MIN(table->line_column, line);
    if (table->is_list) {
        table->line_column = line;
        table->sink_column = sink;
        table->percent_column = percent;
    }
    return 1;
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
    while (!row->cells[column][0] && column + 1 < row->count)
        column++;
    bool is_label = !csv_number(row->cells[column], &number) || number == 0 || number == 1;
    if (is_label && MIN(row->width, CSV_COLUMNS) > column + SINKS)
        return column + 1;
    return row->count >= SINKS ? row->count - SINKS : row->width == SINKS ? 0 : NO_COLUMN;
}

static int read_grid_row(struct table *table, const struct csv_row *row, struct error *error)
{
    size_t first = table->has_columns ? NO_COLUMN : find_first_column(row);
    if (first != NO_COLUMN)
        take_columns_from(table, first);
    if (!table->has_columns || (!table->has_names && row->count > table->columns[SINKS - 1] + 1))
        return error_set(error, -EINVAL,
                         "line %zu has %zu columns; give %d values for each line, or a heading with the "
                         "columns line, sink and percent",
                         row->line, row->count, SINKS);
    if (table->rows == table->max_lines)
        return error_set(error, -EINVAL, "line %zu is one row too many; the chip has %d lines", row->line,
                         table->max_lines);
    double label, percent = 0;
    if (table->line_column != NO_COLUMN && csv_number(row->cells[table->line_column], &label)) {
        table->first_label = table->rows ? table->first_label : label;
        if (label != table->first_label + table->rows || table->first_label > 1)
            return error_set(error, -EINVAL, "line %zu: the row of line %g is out of order; sort the rows",
                             row->line, label);
    }
    for (size_t sink = 0; sink < SINKS; sink++) {
        size_t column = table->columns[sink];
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
    struct table table = {.max_lines = max_lines, .percents = percents, .line_column = NO_COLUMN};
    struct csv csv;
    struct csv_row row;
    int status;
    csv_init(&csv, text);
    while ((status = csv_next(&csv, &row, error)) > 0) {
        if (row.cells[0][0] == '#')
            continue;
        status = read_heading(&table, &row, error);
        if (status > 0)
            continue;
        if (status == 0)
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
