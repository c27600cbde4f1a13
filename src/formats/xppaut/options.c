/* The “@” options and the sets of an .ode file, as the scene and its scenarios. */
#include "base/number.h"
#include "formats/xppaut/reader-private.h"
#include "language/printer.h"
#include "language/source.h"

enum { DEFAULT_TOTAL = 20, DEFAULT_HALF_BOX = 12 };

/* With more variables, a slice says little about the orbit that is projected onto it. */
enum { MOST_IN_PORTRAIT = 3 };

/* XPPAUT knows an option by its beginning. xp2 belongs to a second curve, and dtmin is not dt. */
int sx_ode_find_option(const char *name)
{
    static const char *const names[SX_ODE_OPTION_COUNT] = {
        "xp",   "yp",   "zp",   "xlo",   "ylo",   "xhi", "yhi", "xmin",    "ymin", "zmin", "xmax",
        "ymax", "zmax", "axes", "nplot", "total", "t0",  "dt",  "tor_per", "meth", "fold",
    };
    for (int i = 0; i < SX_ODE_OPTION_COUNT; i++) {
        const size_t length = strlen(names[i]);
        if (g_ascii_strncasecmp(name, names[i], length) == 0 && !strpbrk(name + length, "0123456789") &&
            (i != SX_ODE_STEP || !name[length]))
            return i;
    }
    return -1;
}

static double number_of(const SxOdeOptions *options, int option, double otherwise)
{
    if (options->of[option].value)
        sx_ode_leading_number(options->of[option].value, &otherwise);
    return otherwise;
}

static bool take_option(SxOdeReading *self, const SxOdeItem *item, SxOdeOptions *options)
{
    const int option = sx_ode_find_option(item->name);
    double value;
    if (g_ascii_isdigit(*item->name)) /* as after a decimal comma */
        return sx_ode_expected(self, item->at, _("a name"));
    if (option < 0 || !item->value)
        return true;
    options->of[option] = *item;
    return option < SX_ODE_LOW || option == SX_ODE_AXES || option >= SX_ODE_METHOD ||
           sx_ode_item_number(self, item, &value);
}

static void take_curve(const SxOdeItem *item, SxOdeCurves *curves)
{
    const char axis = g_ascii_tolower(item->name[0]);
    if (strlen(item->name) != 3 || g_ascii_tolower(item->name[1]) != 'p' || item->name[2] < '2' ||
        item->name[2] > '0' + SX_ODE_MOST_CURVES)
        return;
    if (axis == 'x' || axis == 'y')
        (axis == 'x' ? curves->across : curves->up)[item->name[2] - '1'] = item->value;
}

static bool refuse_option(SxOdeReading *self, const SxOdeItem *item, SxOdeFeature feature)
{
    g_autofree char *text = g_strconcat(item->name, "=", item->value, NULL);
    return sx_ode_refuse(self, item->at, text, feature);
}

static bool is_discrete(const SxOdeOptions *options)
{
    return options->of[SX_ODE_METHOD].value && g_ascii_tolower(*options->of[SX_ODE_METHOD].value) == 'd';
}

static bool check_options(SxOdeReading *self, const SxOdeOptions *options)
{
    const SxOdeItem *of = options->of;
    if (of[SX_ODE_METHOD].at != self->options.of[SX_ODE_METHOD].at && is_discrete(options) != self->is_map)
        return refuse_option(self, &of[SX_ODE_METHOD], SX_ODE_OTHER_MAPS);
    if (number_of(options, SX_ODE_STEP, 0) < 0)
        return refuse_option(self, &of[SX_ODE_STEP], SX_ODE_OTHER_TIMES);
    return number_of(options, SX_ODE_ORIGIN, 0) == self->origin ||
           refuse_option(self, &of[SX_ODE_ORIGIN], SX_ODE_OTHER_TIMES);
}

bool sx_ode_read_options(SxOdeReading *self)
{
    for (guint k = 0; k < self->statements->len; k++) {
        const SxOdeStatement *statement = self->statements->pdata[k];
        const char *list = statement->kind == SX_ODE_OPTIONS ? statement->body : "";
        for (SxOdeItem item; sx_ode_next_item(&list, self->strings, &item);) {
            take_curve(&item, &self->curves);
            if (!take_option(self, &item, &self->options))
                return false;
        }
    }
    self->origin = number_of(&self->options, SX_ODE_ORIGIN, 0);
    self->is_map |= is_discrete(&self->options);
    return check_options(self, &self->options);
}

static GString *next_in(GString *list)
{
    return g_string_append(list, list->len ? ", " : "");
}

static void keep_if_unused(const SxOdeItem *item, GString *unused)
{
    const int option = sx_ode_find_option(item->name);
    if (option < 0 || option > SX_ODE_TOTAL || !item->value)
        g_string_append_printf(next_in(unused), "%s%s%s", item->name, item->value ? "=" : "",
                               item->value ? item->value : "");
}

void sx_ode_write_unused_options(SxOdeReading *self, const SxOdeStatement *statement)
{
    g_autoptr(GString) unused = g_string_new(NULL);
    const char *list = statement->body;
    for (SxOdeItem item; sx_ode_next_item(&list, self->strings, &item);)
        keep_if_unused(&item, unused);
    if (unused->len)
        sx_ode_write_line(self, statement->at, "# @ %s", unused->str);
}

static bool is_space(const SxOdeOptions *options)
{
    return number_of(options, SX_ODE_AXES, 2) == 3;
}

static const SxOdeStatement *find_plotted(const SxOdeReading *self, const char *name)
{
    const SxOdeStatement *named = sx_ode_find(self->names, name);
    return named && named->kind == SX_ODE_VARIABLE ? named : sx_ode_find(self->auxiliaries, name);
}

/* A variable, an auxiliary quantity, or NULL for time. Unless told otherwise, XPPAUT plots the first variable. */
static const SxOdeStatement *plotted(const SxOdeReading *self, const SxOdeOptions *options, int axis)
{
    const char *name = options->of[SX_ODE_PLOTTED + axis].value;
    if (!name)
        return axis > 0 ? self->first_variable : NULL;
    return find_plotted(self, name);
}

/* Adds “x in [0, 1]” for each variable on an axis whose ends differ from those in `before`. */
static void add_windows(const SxOdeReading *self, const SxOdeOptions *options, const SxOdeOptions *before,
                        GPtrArray *windows)
{
    const bool space = is_space(options);
    const SxOdeStatement *framed[3] = {NULL};
    for (int axis = 0; axis < (space ? 3 : 2); axis++) {
        const int low = (space ? SX_ODE_LEAST : SX_ODE_LOW) + axis, high = (space ? SX_ODE_MOST : SX_ODE_HIGH) + axis;
        if (options->of[low].at == before->of[low].at && options->of[high].at == before->of[high].at)
            continue;
        const SxOdeStatement *variable = plotted(self, options, axis);
        const SxRange range = {number_of(options, low, space ? -DEFAULT_HALF_BOX : -axis),
                               number_of(options, high,
                                         space  ? DEFAULT_HALF_BOX
                                         : axis ? 1
                                                : DEFAULT_TOTAL)};
        if (!variable || variable->kind != SX_ODE_VARIABLE || variable->folded || variable == framed[0] ||
            variable == framed[1] || !sx_range_is_usable(range))
            continue;
        framed[axis] = variable;
        g_autofree char *text = sx_source_range(range);
        g_ptr_array_add(windows, g_strconcat(variable->own, " ", text, NULL));
    }
    /* A total that is not positive runs until it is stopped. */
    const SxRange time = {0, number_of(options, SX_ODE_TOTAL, DEFAULT_TOTAL)};
    if (sx_range_is_usable(time) &&
        (before != &self->options || time.high != number_of(before, SX_ODE_TOTAL, DEFAULT_TOTAL)))
        g_ptr_array_add(windows, g_strdup_printf("t in [0, %s]", sx_number_exact(time.high).text));
}

bool sx_ode_write_scenario(SxOdeReading *self, const SxOdeStatement *statement)
{
    SxOdeOptions options = self->options;
    g_autoptr(GPtrArray) settings = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(GHashTable) positions = g_hash_table_new(NULL, NULL);
    g_autoptr(GString) unused = g_string_new(NULL), text = g_string_new(NULL);
    const char *list = statement->body;
    for (SxOdeItem item; sx_ode_next_item(&list, self->strings, &item);) {
        const SxOdeStatement *named = sx_ode_find(self->names, item.name);
        double value;
        if (!named || named->kind > SX_ODE_PARAMETER) {
            keep_if_unused(&item, unused);
            if (!take_option(self, &item, &options))
                return false;
            continue;
        }
        if (!sx_ode_item_number(self, &item, &value))
            return false;
        /* The last value holds, where the model language would begin a second orbit. */
        if (!g_hash_table_contains(positions, named)) {
            g_hash_table_insert(positions, (gpointer)named, GUINT_TO_POINTER(settings->len));
            g_ptr_array_add(settings, NULL);
        }
        gpointer *setting = &settings->pdata[GPOINTER_TO_UINT(g_hash_table_lookup(positions, named))];
        g_free(*setting);
        *setting = g_strconcat(named->own, " = ", sx_number_exact(value).text, NULL);
    }
    add_windows(self, &options, &self->options, settings);
    for (guint k = 0; k < settings->len; k++)
        g_string_append(next_in(text), settings->pdata[k]);
    sx_ode_write_line(self, statement->at, "scenario %s: %s%s%s", statement->name, text->str, unused->len ? "  # " : "",
                      unused->str);
    return check_options(self, &options);
}

/* A variable, or an auxiliary quantity that is one of its delayed values. */
static char *axis_text(const SxOdeStatement *shown)
{
    if (shown && shown->kind == SX_ODE_VARIABLE)
        return g_strdup(shown->own);
    return shown && shown->formula->kind == SX_SYNTAX_AT_TIME ? sx_formula_text(shown->formula, SX_DIALECT_OWN) : NULL;
}

/* With delays, a phase line or a slice is only that of constant histories. */
static bool has_portrait(const SxOdeReading *self)
{
    const GPtrArray *variables = self->by_kind[SX_ODE_VARIABLE];
    bool has_delays = false;
    for (guint k = 0; k < variables->len; k++)
        has_delays |= ((const SxOdeStatement *)variables->pdata[k])->delayed;
    return has_delays ? variables->len == 2 : variables->len <= MOST_IN_PORTRAIT;
}

/* XPPAUT plots against time unless told otherwise. A file that does not set its plot up gets a portrait, if one suits
 * it. */
static bool asks_for_time(const SxOdeReading *self)
{
    const SxOdeOptions *options = &self->options;

    bool is_set_up = options->of[SX_ODE_CURVE_COUNT].value != NULL;
    for (int option = SX_ODE_PLOTTED; option < SX_ODE_LEAST; option++)
        is_set_up |= options->of[option].value != NULL;

    return (is_set_up || !has_portrait(self)) && !plotted(self, options, 0) && plotted(self, options, 1);
}

/* Those that the file names against time. Without any, the series has every variable. */
static void write_series(SxOdeReading *self, const char *at)
{
    const SxOdeOptions *options = &self->options;
    const double count = number_of(options, SX_ODE_CURVE_COUNT, 1);
    g_autoptr(GPtrArray) shown = g_ptr_array_new();
    g_autoptr(GString) list = g_string_new(NULL);
    for (int k = 0; k < SX_ODE_MOST_CURVES && k < fmax(count, 1); k++) {
        const char *across = self->curves.across[k], *up = self->curves.up[k];
        const SxOdeStatement *curve = k == 0 ? plotted(self, options, 1) : up ? find_plotted(self, up) : NULL;
        if (!curve || !curve->changing || (across && find_plotted(self, across)) ||
            g_ptr_array_find(shown, curve, NULL))
            continue;
        g_ptr_array_add(shown, (gpointer)curve);
        g_string_append(next_in(list), curve->own);
    }
    if (shown->len > 1 ||
        (shown->len == 1 && (options->of[SX_ODE_PLOTTED + 1].value || options->of[SX_ODE_HIGH + 1].value)))
        sx_ode_write_line(self, at, "series: %s", list->str);
}

void sx_ode_write_scene(SxOdeReading *self)
{
    const SxOdeOptions *options = &self->options;
    const char *at = options->of[SX_ODE_PLOTTED].at ? options->of[SX_ODE_PLOTTED].at : self->source.text->str;
    g_autoptr(GPtrArray) windows = g_ptr_array_new_with_free_func(g_free);
    add_windows(self, options, &(SxOdeOptions){0}, windows);
    for (guint k = 0; k < windows->len; k++)
        sx_ode_write_line(self, at, "%s", (const char *)windows->pdata[k]);

    const SxOdeStatement *x = plotted(self, options, 0), *y = plotted(self, options, 1), *z = plotted(self, options, 2);
    g_autofree char *across = axis_text(x), *up = axis_text(y);
    const bool plane = across && up && strcmp(across, up) != 0;
    const bool space = plane && is_space(options) && z && z->kind == SX_ODE_VARIABLE && z != x && z != y;
    if (plane)
        sx_ode_write_line(self, at, "axes: %s, %s%s%s", across, up, space ? ", " : "", space ? z->own : "");
    if (space)
        sx_ode_write_line(self, at, "view: space");
    if (self->counts[SX_ODE_VARIABLE] > 2 && !has_portrait(self))
        sx_ode_write_line(self, at, "hide: basins, field, nullclines, separatrices, cycles");
    if (asks_for_time(self) || (!plane && y && y->kind == SX_ODE_AUXILIARY))
        write_series(self, at);
    if (asks_for_time(self))
        sx_ode_write_line(self, at, "view: time");
}
