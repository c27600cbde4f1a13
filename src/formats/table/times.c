#include "formats/table/times.h"

#include <glib.h>
#include <math.h>
#include <stdbool.h>
#include <string.h>

#define DIGITS "0123456789"

/* A year in two digits is in this century up to CENTURY_TURN. Packed digits are a date only between the last two. */
enum { CENTURY_TURN = 68, FIRST_YEAR = 1700, LAST_YEAR = 2199 };

typedef struct {
    int value, digits; /* a month's name has no digits */
} Field;

static int month_named(const char *word, size_t length)
{
    static const char *const names[] = {"january", "february", "march",     "april",   "may",      "june",
                                        "july",    "august",   "september", "october", "november", "december"};
    for (int k = 0; k < 12 && length >= 3; k++)
        if (g_ascii_strncasecmp(word, names[k], length) == 0)
            return k + 1;
    return 0;
}

/* H:MM or H:MM:SS, and perhaps AM or PM; or NaN. */
static double read_clock(const char *at)
{
    double hours = 0, unit = 1;
    for (int k = 0; k < 3; k++) {
        const size_t digits = strspn(at, DIGITS);
        if (digits == 0 || (k > 0 && (digits != 2 || *at > '5')) || digits > 6 || (k == 0 && at[digits] != ':'))
            return NAN;
        const size_t length = k > 0 && at[digits] == '.' ? digits + 1 + strspn(at + digits + 1, DIGITS) : digits;
        g_autofree char *number = g_strndup(at, length);
        hours += g_ascii_strtod(number, NULL) / unit;
        unit *= 60;
        at += length;
        if (*at != ':' || k == 2)
            break;
        at++;
    }
    at += *at == ' ';
    const bool is_morning = g_ascii_strcasecmp(at, "am") == 0, is_later = g_ascii_strcasecmp(at, "pm") == 0;
    if (is_morning || is_later)
        return hours >= 1 && hours < 13 ? fmod(hours, 12) + 12 * is_later : (double)NAN;
    return !*at || strcmp(at, "Z") == 0 ? hours : (double)NAN;
}

static int year_of(Field field)
{
    if (field.digits == 2)
        return field.value + (field.value <= CENTURY_TURN ? 2000 : 1900);
    return field.digits == 4 ? field.value : 0;
}

static double day_number(Field year, Field month, Field day)
{
    if (month.digits > 2 || day.digits > 2 || day.digits == 0 || month.value > 12 ||
        !g_date_valid_dmy((GDateDay)day.value, (GDateMonth)month.value, (GDateYear)year_of(year)))
        return NAN;
    GDate date;
    g_date_clear(&date, 1);
    g_date_set_dmy(&date, (GDateDay)day.value, (GDateMonth)month.value, (GDateYear)year_of(year));
    return g_date_get_julian(&date);
}

static SxTimeKind fill(double *values, double value, SxTimeKind kind)
{
    for (int k = 0; k < SX_ORDER_COUNT; k++)
        values[k] = value;
    return isnan(value) ? SX_TIME_NONE : kind;
}

static SxTimeKind read_month(Field year, Field month, double *values)
{
    const bool is_valid = year.digits == 4 && year.value >= FIRST_YEAR && year.value <= LAST_YEAR &&
                          month.digits <= 2 && month.value >= 1 && month.value <= 12;
    return fill(values, is_valid ? 12.0 * year.value + month.value : (double)NAN, SX_TIME_MONTH);
}

/* A year in four digits first, or full stops, leave no doubt about the order. */
static SxTimeKind read_date(const Field *fields, char mark, double hours, double *values)
{
    if (fields[0].digits == 4)
        return fill(values, day_number(fields[0], fields[1], fields[2]) + hours / 24, SX_TIME_DATE);
    if (mark == '.' || fields[1].digits == 0)
        return fill(values, day_number(fields[2], fields[1], fields[0]) + hours / 24, SX_TIME_DATE);
    values[SX_DAY_FIRST] = day_number(fields[2], fields[1], fields[0]) + hours / 24;
    values[SX_MONTH_FIRST] = day_number(fields[2], fields[0], fields[1]) + hours / 24;
    values[SX_YEAR_FIRST] = day_number(fields[0], fields[1], fields[2]) + hours / 24;
    return isnan(fmin(fmin(values[0], values[1]), values[2])) ? SX_TIME_NONE : SX_TIME_DATE;
}

SxTimeKind sx_time_read(const char *text, double *values)
{
    if (fill(values, read_clock(text), SX_TIME_CLOCK))
        return SX_TIME_CLOCK;
    Field fields[3];
    int count = 0;
    bool is_named = false;
    const char *at = text, mark = text[strspn(text, DIGITS)];
    while (count < 3 && *at) {
        const size_t digits = strspn(at, DIGITS);
        size_t length = digits;
        while (digits == 0 && g_ascii_isalpha(at[length]))
            length++;
        fields[count] = (Field){digits ? (int)g_ascii_strtoll(at, NULL, 10) : month_named(at, length), (int)digits};
        if (digits > 4 || (digits == 0 && fields[count].value == 0))
            return SX_TIME_NONE;
        is_named |= digits == 0;
        at += length;
        if (++count < 3)
            at += *at == 'M' && digits == 4 && g_ascii_isdigit(at[1]) ? 1 : strspn(at, "-/., ");
    }
    if (count < 2 || !(is_named || (mark && strchr(count == 2 ? "-/M" : "-/.", mark))))
        return SX_TIME_NONE;
    if (count == 2)
        return fields[0].digits == 4 ? read_month(fields[0], fields[1], values)
                                     : read_month(fields[1], fields[0], values);
    return read_date(fields, mark, *at ? read_clock(at + (*at == 'T' || *at == ' ')) : 0, values);
}

SxTimeKind sx_time_read_packed(const char *text, double *values)
{
    const size_t length = strlen(text);
    if (strspn(text, DIGITS) != length || (length != 6 && length != 8))
        return SX_TIME_NONE;
    g_autofree char *parted = g_strdup_printf("%.4s-%.2s%s%s", text, text + 4, text[6] ? "-" : "", text + 6);
    const gint64 year = g_ascii_strtoll(parted, NULL, 10);
    return year >= FIRST_YEAR && year <= LAST_YEAR ? sx_time_read(parted, values) : SX_TIME_NONE;
}
