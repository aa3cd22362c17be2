#include "ctl/table.h"

#include <string.h>
#include <wchar.h>

#include "base/text.h"

enum { COLUMNS_MAX = 12, GUTTER = 2, WIDEST_COLUMN = 44 };

static int screen_width(const char *text)
{
    int width = 0;
    for (size_t left = strlen(text), length; left; text += length, left -= length) {
        uint32_t code_point = '?';
        length = utf8_decode(text, left, &code_point);
        length += length == 0;
        int cells = wcwidth((wchar_t)code_point);
        width += cells < 0 ? 1 : cells;
    }
    return width;
}

/* A `row` of NULL is the heading. */
static struct cell render(const struct column *column, const cJSON *row)
{
    struct cell escaped, cell = row ? (column->format ? column->format : cell_of)(value_at(row, column->path))
                                    : cell_format("%s", column->title);
    text_escape(escaped.text, sizeof escaped.text, cell.text);
    return escaped;
}

static void measure_row(const cJSON *row, const struct column *columns, int *widths)
{
    for (size_t i = 0; columns[i].title; i++) {
        int width = screen_width(render(&columns[i], row).text);
        /* One long cell pushes its own row out, and not every row. */
        if (width <= WIDEST_COLUMN)
            widths[i] = MAX(widths[i], width);
    }
}

static void print_row(const cJSON *row, const struct column *columns, const int *widths)
{
    int owed = 0;
    for (size_t i = 0; columns[i].title; i++) {
        struct cell cell = render(&columns[i], row);
        if (cell.text[0]) {
            printf("%*s%s", i ? MAX(owed, GUTTER) : 0, "", cell.text);
            owed = MIN(owed - (i ? GUTTER : 0), 0);
        }
        owed += widths[i] + GUTTER - screen_width(cell.text);
    }
    putchar('\n');
}

void table_print(const cJSON *rows, const struct column *columns, const char *if_empty)
{
    int widths[COLUMNS_MAX] = {0};
    const cJSON *row;
    if (cJSON_GetArraySize(rows) == 0) {
        if (if_empty)
            puts(if_empty);
        return;
    }
    measure_row(NULL, columns, widths);
    cJSON_ArrayForEach(row, rows)
        measure_row(row, columns, widths);
    if (columns[0].title[0])
        print_row(NULL, columns, widths);
    cJSON_ArrayForEach(row, rows)
        print_row(row, columns, widths);
}

void table_print_members(const cJSON *object)
{
    table_print(object, COLUMNS({"", "", format_key}, {"", "", NULL}), NULL);
}

struct cell format_key(const cJSON *member)
{
    return cell_format("%s", member->string ? member->string : "");
}

struct cell format_duration(const cJSON *duration_ms)
{
    return cJSON_IsNumber(duration_ms) ? cell_duration(duration_ms->valuedouble) : cell_of(NULL);
}

struct cell format_percent(const cJSON *share)
{
    return cJSON_IsNumber(share) ? cell_format("%.4g%%", 100 * share->valuedouble) : cell_of(NULL);
}

struct cell format_size(const cJSON *rectangle)
{
    return cell_format("%gx%g", number_at(rectangle, "width"), number_at(rectangle, "height"));
}

struct cell format_list(const cJSON *list)
{
    struct cell cell = {""};
    const cJSON *item;
    cJSON_ArrayForEach(item, list)
        text_append(cell.text, sizeof cell.text, "%s%s", item == list->child ? "" : ", ", cell_of(item).text);
    return cell.text[0] ? cell : cell_of(NULL);
}

struct cell format_count(const cJSON *list)
{
    return cell_format("%d", cJSON_GetArraySize(list));
}

struct cell format_allowed(const cJSON *param)
{
    const char *unit = text_at(param, "unit");
    if (value_at(param, "choices"))
        return format_list(value_at(param, "choices"));
    if (value_at(param, "max"))
        return cell_format("%.10g to %.10g%s%s", number_at(param, "min"), number_at(param, "max"),
                           unit[0] ? " " : "", unit);
    return cell_of(value_at(param, "type"));
}
