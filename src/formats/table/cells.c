#include "formats/table/cells.h"

#include "base/number.h"

#include <glib.h>
#include <math.h>
#include <string.h>

#define DIGITS "0123456789"
enum { LONGEST_NUMBER = 80 };

static bool is_missing(const char *text)
{
    static const char *const words[] = {"",     "na",   "n/a",     "#n/a", "n.a.", "<na>", "nan",
                                        "null", "none", "missing", "nd",   "n.d.", "-",    "--",
                                        "–",    "—",    "?",       ".",    "..",   "...",  "\\n"};
    for (size_t k = 0; k < G_N_ELEMENTS(words); k++)
        if (g_ascii_strcasecmp(text, words[k]) == 0)
            return true;
    return false;
}

/* The length of a mark between groups of digits, or 0. */
static size_t group_mark(const char *at, char other)
{
    static const char *const marks[] = {" ", "\u00a0", "\u202f", "\u2009", "'", "’"};
    for (size_t k = 0; k < G_N_ELEMENTS(marks); k++)
        if (strncmp(at, marks[k], strlen(marks[k])) == 0)
            return strlen(marks[k]);
    return *at == other;
}

static double read_number(const char *text, char decimal, char other)
{
    char plain[LONGEST_NUMBER + 1] = "";
    const size_t sign = strncmp(text, "−", 3) == 0 || strncmp(text, "–", 3) == 0 ? 3 : *text == '-' || *text == '+';
    const char *at = text + sign;
    size_t digits = strspn(at, DIGITS), length = 0;
    /* 01.02 is a day and a month. */
    if (digits == 2 && *at == '0' && at[2] == '.' && strlen(at) <= 6)
        return NAN;
    plain[length++] = sign && *text != '+' ? '-' : '+';
    for (bool grouped = digits >= 1 && digits <= 3 && *at != '0';; digits = 3) {
        memcpy(plain + length, at, digits);
        length += digits;
        at += digits;
        const size_t mark = group_mark(at, other);
        if (!grouped || !mark || strspn(at + mark, DIGITS) != 3)
            break;
        at += mark;
    }
    if (strchr(at, other) || (*at && !strchr("eE% ", *at) && *at != decimal))
        return NAN;
    g_strlcpy(plain + length, at, sizeof plain - length);
    if (g_str_has_suffix(plain, "%"))
        plain[strlen(plain) - 1] = '\0';
    double value = NAN;
    return sx_number_parse(plain, &value) && fabs(value) < 1e99 ? value : (double)NAN;
}

SxCell sx_cell_read(const char *text)
{
    SxCell cell = {text, SX_CELL_TEXT, NAN, NAN};
    if (is_missing(text)) {
        cell.kind = SX_CELL_MISSING;
    } else if (strlen(text) < LONGEST_NUMBER && strpbrk(text, DIGITS)) {
        cell = (SxCell){text, SX_CELL_NUMBER, read_number(text, '.', ','), read_number(text, ',', '.')};
        if (isnan(cell.with_point) && isnan(cell.with_comma)) {
            double values[SX_ORDER_COUNT];
            cell.time = sx_time_read(text, values);
            cell.kind = cell.time ? SX_CELL_TIME : SX_CELL_TEXT;
            cell.with_point = cell.with_comma = cell.time ? fmin(fmin(values[0], values[1]), values[2]) : (double)NAN;
        }
    }
    return cell;
}
