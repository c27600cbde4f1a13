/* Saving, reading, editing and undoing documents. */
#include "document/data.h"
#include "document/editing.h"
#include "document/framing.h"
#include "document/library.h"
#include "document/opening.h"
#include "document/storage.h"
#include "document/undo.h"
#include "formats/table/table.h"
#include "language/source.h"
#include "portrait/orbit-table.h"
#include "support.h"

static SxDocument *read_text(const char *text)
{
    g_autoptr(GError) error = NULL;
    SxDocument *document = sx_document_read(text, "m.sx", &error);
    g_assert_no_error(error);
    return document;
}

static char *write_text(const SxDocument *document)
{
    g_autoptr(GError) error = NULL;
    char *text = sx_document_write(document, &error);
    g_assert_no_error(error);
    return text;
}

static void assert_same_numbers(const double *a, const double *b, size_t count)
{
    for (size_t i = 0; i < count; i++)
        g_assert_true(a[i] == b[i] || (isnan(a[i]) && isnan(b[i])));
}

static void assert_same_seeds(const GArray *a, const GArray *b, int dimension)
{
    g_assert_cmpuint(a->len, ==, b->len);
    assert_same_numbers((const double *)a->data, (const double *)b->data, (size_t)a->len * (dimension + 1));
}

/* Field by field, since sx_document_equal shares its code with saving. */
static void assert_same(const SxDocument *a, const SxDocument *b)
{
    const int n = a->system->dimension, parameters = a->system->model->parameter_count;
    assert_same_numbers(a->parameters, b->parameters, parameters);
    for (int i = 0; i < parameters; i++)
        g_assert_true(sx_range_is_same(a->system->model->parameters[i].range, b->system->model->parameters[i].range));
    for (int i = 0; i < a->system->columns; i++)
        g_assert_true(sx_range_is_same(a->window.of[i], b->window.of[i]) &&
                      sx_range_is_same(a->home.of[i], b->home.of[i]));
    g_assert_cmpmem(a->axes, sizeof a->axes, b->axes, sizeof b->axes);
    assert_same_numbers((double[]){a->camera.turn, a->camera.tilt, a->camera.zoom, a->duration, a->automatic.duration},
                        (double[]){b->camera.turn, b->camera.tilt, b->camera.zoom, b->duration, b->automatic.duration},
                        5);
    assert_same_numbers(a->slice, b->slice, n);
    assert_same_seeds(a->seeds, b->seeds, n);
    g_assert_true(a->selected == b->selected && a->layers == b->layers && a->scenario == b->scenario &&
                  a->view == b->view && a->time_from == b->time_from);
    g_assert_true(a->logarithmic_time == b->logarithmic_time && a->logarithmic_series == b->logarithmic_series);
    g_assert_cmpstr(a->level, ==, b->level);
    g_assert_cmpstr(a->graph, ==, b->graph);
    g_assert_cmpstr(a->draft, ==, b->draft);
    g_assert_cmpstr(a->upright, ==, b->upright);
    g_assert_true(sx_range_is_same(a->upright_range, b->upright_range));
    g_assert_cmpstrv(a->series, b->series);
    for (int k = 0; k < 2; k++)
        g_assert_true(a->sweeps[k].parameter == b->sweeps[k].parameter &&
                      sx_range_is_same(a->sweeps[k].range, b->sweeps[k].range) &&
                      sx_range_is_same(a->sweep_homes[k], b->sweep_homes[k]));
    g_assert_true(!a->frozen.parameters == !b->frozen.parameters);
    if (a->frozen.parameters) {
        assert_same_numbers(a->frozen.parameters, b->frozen.parameters, parameters);
        assert_same_numbers(a->frozen.slice, b->frozen.slice, n);
        assert_same_seeds(a->frozen.seeds, b->frozen.seeds, n);
    }
    g_assert_true(!a->data == !b->data && a->logarithmic_misfit == b->logarithmic_misfit);
    for (int i = 0; i < n; i++)
        g_assert_true(sx_document_holds(a, a->system->model->variables[i].name) ==
                      sx_document_holds(b, a->system->model->variables[i].name));
    if (a->data) {
        g_assert_cmpstrv(a->data->names, b->data->names);
        g_assert_cmpstrv(a->matches, b->matches);
        g_assert_cmpint(a->data->rows, ==, b->data->rows);
        assert_same_numbers(a->data->values, b->data->values, (size_t)a->data->rows * a->data->columns);
    }
    const SxFigure *f = &a->figure, *g = &b->figure;
    g_assert_true(f->panels == g->panels && f->width == g->width && f->height == g->height && f->scale == g->scale &&
                  f->style == g->style && f->equations == g->equations && f->values == g->values);
    g_assert_cmpstr(f->title, ==, g->title);
    g_assert_cmpmem(a->automatic.colours, a->automatic.colour_count, b->automatic.colours, b->automatic.colour_count);
}

static int below(GRand *random, int count)
{
    return g_rand_int_range(random, 0, MAX(count, 1));
}

static double any_number(GRand *random)
{
    return g_rand_double_range(random, -1, 1) * pow(10, below(random, 24) - 12);
}

static void change_geometry(SxDocument *document, GRand *random)
{
    const int n = document->system->dimension, column = below(random, document->system->columns);
    double state[SX_MAX_VARIABLES];
    for (int i = 0; i < n; i++)
        state[i] = any_number(random);
    switch (below(random, 10)) {
    case 0:
        if (sx_document_add_seed(document, state) && below(random, 2))
            sx_document_set_seed_time(document, document->selected, any_number(random));
        break;
    case 1:
        if (document->seeds->len)
            sx_document_remove_seed(document, below(random, (int)document->seeds->len));
        break;
    case 2:
        document->window.of[column] = sx_range_part(document->window.of[column], g_rand_double_range(random, -0.3, 0.3),
                                                    g_rand_double_range(random, 0.7, 1.3));
        break;
    case 3: sx_document_set_logarithmic(document, column, below(random, 2)); break;
    case 4: document->home = document->window; break;
    case 5: document->slice[column % n] = below(random, 3) ? state[0] : NAN; break;
    case 6:
        document->camera =
            (SxCamera){180 * g_rand_double(random), -90 * g_rand_double(random), 1 + g_rand_double(random)};
        break;
    case 7:
        document->duration = below(random, 2) * fabs(state[0]);
        document->time_from = below(random, 2) * state[0];
        break;
    case 8: document->selected = below(random, (int)document->seeds->len); break;
    default:
        if (document->axes[1] >= 0 && document->axes[1] < n)
            memcpy(document->axes, (int[]){document->axes[1], document->axes[0]}, 2 * sizeof(int));
    }
}

static void change_choices(SxDocument *document, GRand *random)
{
    const SxModel *model = document->system->model;
    const int parameter = below(random, model->parameter_count);
    const char *variable = model->variables[below(random, model->variable_count)].name;
    g_autofree char *formula = g_strdup_printf("max(%s, 1) > 2 ? 1 : %s^2", variable, variable);
    g_autoptr(SxDataset) data =
        sx_table_parse("Year;a, b = #;;x;x;note\n1;0,1;NA;1e-7;3;n1\n2,5;;7;2;4;n2", SX_DECIMAL_UNKNOWN, NULL);
    switch (below(random, 16)) {
    case 10: sx_document_set_data(document, below(random, 4) ? data : NULL); break;
    case 11:
        if (document->data)
            sx_document_match(document, below(random, document->data->columns),
                              (const char *[]){"", "t", variable}[below(random, 3)], NULL);
        break;
    case 12:
        document->logarithmic_misfit = below(random, 2);
        g_assert_true(sx_document_set_held(document, below(random, 2) ? variable : "", NULL));
        break;
    case 0: sx_document_set_scenario(document, below(random, (int)model->scenarios->len + 1) - 1, NULL, NULL); break;
    case 1: document->layers = below(random, 1 << SX_LAYER_COUNT); break;
    case 2: g_assert_true(sx_document_set_level(document, below(random, 3) ? formula : "", NULL)); break;
    case 3: g_assert_true(sx_document_set_graph(document, below(random, 3) ? formula : "", NULL)); break;
    case 4: g_assert_true(sx_document_set_series(document, below(random, 3) ? variable : "", NULL)); break;
    case 5: sx_document_freeze(document, below(random, 3)); break;
    case 6:
        document->logarithmic_time = below(random, 2);
        document->logarithmic_series = below(random, 2);
        document->view = below(random, 2) ? SX_PANEL_MAP : SX_PANEL_PLANE;
        break;
    case 7:
        document->figure = (SxFigure){1 + below(random, 127),
                                      300 + g_rand_double(random),
                                      400,
                                      1.5,
                                      below(random, SX_STYLE_COUNT),
                                      below(random, 2),
                                      below(random, 2)};
        sx_figure_set_title(&document->figure, below(random, 2) ? " #1: <K>, \"žluť\";\nformat: 9" : "");
        break;
    case 8:
        g_free(document->draft);
        document->draft = g_strdup(below(random, 2) ? " x' = ž % \"\n\nformat: 9 # \t" : "");
        break;
    case 9: document->automatic = (SxAutomaticChoices){50, 2, {3, 0}}; break;
    default:
        if (model->parameter_count == 0)
            break;
        document->parameters[parameter] = model->delay_count ? fabs(any_number(random)) : any_number(random);
        sx_document_set_sweep(document, below(random, MIN(model->parameter_count, 2)), parameter);
        if (below(random, 3) == 0)
            sx_document_set_upright(document, below(random, 2) ? "period" : model->variables[0].name, NULL);
        if (below(random, 2))
            sx_document_move_diagram(document, sx_range_part(document->sweeps[0].range, 0.3, 1.1),
                                     below(random, 2) ? &(SxRange){-1, 7, false} : NULL);
    }
}

static void shake(SxDocument *document, GRand *random)
{
    for (int round = 0; round < 12; round++) {
        for (int k = below(random, 8); k > 0; k--)
            (below(random, 2) ? change_geometry : change_choices)(document, random);
        g_autofree char *text = write_text(document);
        g_autoptr(SxDocument) loaded = read_text(text);
        g_autofree char *again = write_text(loaded);
        assert_same(document, loaded);
        g_assert_cmpstr(again, ==, text);
    }
}

static void test_save_then_load_is_the_identity(void)
{
    static const char *const awkward[] = {
        "x' = -x(t - a - 2 b/3) + y(t - max(a, 1))\ny' = x(t - 0.1)\na = 1\nb = 2\naxes: x, y(t - max(a, 1))",
        "x' = K - x\nK = 3\nx in [0, 2K]\norbit: x = K/2\nx(0) = K",
        "start' = log\nlog' = -start*view\nview = 0,5   # comma\nview in [0.1, 9] log\nscenario A # b, c: view = "
        "2\nscenario 1:",
        "α' = -α\nβ' = r₁ α\nz' = 1\nr₁ = -2 in [-3, 0]\nslice: z = 1\nfrozen: z = 0",
    };
    g_autoptr(GRand) random = g_rand_new_with_seed(7);
    for (const SxShelved *property = sx_library_contents(); property->name; property++) {
        g_autoptr(SxDocument) document = sx_document_open_built_in(property->name, NULL);
        shake(document, random);
    }
    for (size_t k = 0; k < 20 * G_N_ELEMENTS(awkward); k++) {
        g_autoptr(SxDocument) document = read_text(awkward[k % G_N_ELEMENTS(awkward)]);
        shake(document, random);
    }
}

static void test_saving_keeps_comments_order_and_scenarios(void)
{
    g_autoptr(SxDocument) document =
        read_text("# mine\nK = 2      # capacity\n\nx' = r x (1 - x/K)\nr = 1 in [0, 3]\nscenario Big: K = 4\n");
    document->parameters[0] = 2.25;
    document->parameters[1] = 1.5;
    g_autofree char *text = write_text(document);
    g_assert_cmpstr(text, ==,
                    "# mine\nK = 2.25 in [0, 5]  # capacity\n\nx' = r x (1 - x/K)\nr = 1 in [0, 3]\nscenario Big: K = "
                    "4\n\n# The scene as it was saved\nformat: 1\nsaved values: r = 1.5\n");
}

static void test_only_what_format_1_lacks_raises_the_version(void)
{
    static const struct {
        const char *text, *level, *format;
    } cases[] = {{"x' = 2erfc(x)", "", "format: 2"},
                 {"x' = erf(x)", "erfc(x)", "format: 2"},
                 {"x(n+1) = x(n)/2", "", "format: 4"},
                 {"x' = 1;every 1: x = 0", "", "format: 4"},
                 {"x' = sin(t) - x", "", "format: 1"},
                 {"x' = a - x;a = 1;upright: x in [0, 2]", "", "format: 3"},
                 {"x' = a - x;a = 1;vary: a in [0, 2] # upright: x", "", "format: 1"},
                 {"x' = erf(x) # erfc(x);note: not erfc(x)", "", "format: 1"},
                 {"erfc(u) = 1 - erf(u);x' = erfc(x)", "", "format: 1"}};
    for (size_t k = 0; k < G_N_ELEMENTS(cases); k++) {
        g_autoptr(Bench) bench = bench_new("%s", cases[k].text);
        g_assert_true(sx_document_set_level(bench->document, cases[k].level, NULL));
        g_autofree char *text = sx_document_write(bench->document, NULL);
        g_assert_nonnull(strstr(text, cases[k].format));
        g_autoptr(SxDocument) reread = sx_document_read(text, "saved", NULL);
        g_assert_true(sx_document_equal(bench->document, reread));
    }
}

/* Every later version has to read these files as they are. */
static SxDocument *open_reference(const char *name)
{
    const char *path = g_test_get_filename(G_TEST_DIST, "reference", name, NULL);
    SxDocument *document = sx_document_open(path, NULL, NULL);
    g_autofree char *original = NULL, *text = write_text(document);
    g_assert_true(g_file_get_contents(path, &original, NULL, NULL));
    g_assert_cmpstr(text, ==, original);
    return document;
}

static void test_format_6_opens(void)
{
    g_autoptr(SxDocument) document = open_reference("format-6.sx");
    g_assert_cmpint(sx_document_patience(document), >, 1);
}

static void test_format_5_opens(void)
{
    g_autoptr(SxDocument) document = open_reference("format-5.sx"),
                          surface = sx_document_of_figure(document->system, 0);
    g_assert_cmpuint(document->annotations->len, ==, SX_DRAW_COUNT);
    g_assert_cmpint(sx_document_find_annotation(document, "line y = a"), <, 0);
    g_assert_cmpstr(document->figure.compared, ==, "Slow; a = 2");
    g_assert_true(sx_document_has_helper_plane(document) && surface->view == SX_PANEL_SPACE);
}

static void test_format_4_opens(void)
{
    g_autoptr(SxDocument) rules = open_reference("format-4.sx"), map = open_reference("format-4-map.sx");
    g_assert_true(rules->system->model->rule_count == 3 && rules->chance.seed == 7 &&
                  (rules->layers & SX_LAYER_SECTION));
    g_assert_true(map->system->model->is_map && map->system->dimension == 2 && map->chance.individuals == 250);
}

static void test_format_3_opens(void)
{
    g_autoptr(SxDocument) document = open_reference("format-3.sx");
    g_assert_cmpstr(sx_document_upright(document), ==, SX_UPRIGHT_PERIOD);
    g_assert_true(document->upright_range.high == 9 && document->sweeps[1].range.high == 2 &&
                  document->sweep_homes[1].high == 3);
    g_autoptr(SxDocument) timed = open_reference("format-3-time.sx");
    g_assert_true(timed->view == SX_PANEL_TIME && timed->time_from == -3);
    g_assert_true(sx_document_seed_time(timed, 0) == 1 && sx_document_seed_time(timed, 1) == 3);
}

static void test_format_1_opens(void)
{
    g_autoptr(SxDocument) document = open_reference("format-1.sx");
    g_assert_true(document->parameters[0] == 1.5 && document->seeds->len == 2 && document->selected == 1 &&
                  document->view == SX_PANEL_SPACE);
    g_assert_true(document->window.of[1].logarithmic && document->frozen.slice[2] == 0.25 &&
                  document->figure.style == SX_STYLE_GREY);
}

static void assert_refused(const char *text, const char *words)
{
    g_autoptr(GError) error = NULL;
    g_assert_null(sx_document_read(text, "m.sx", &error));
    if (!strstr(error->message, words))
        g_error("“%s” lacks “%s”", error->message, words);
}

static void test_bad_scenes_are_refused(void)
{
    assert_refused("x' = @ from the future\nformat: 99", "m.sx:2:1: this file was saved by a newer Separatrix");
    assert_refused("x' = x\nformat: one", "whole number");
    assert_refused("x' = x\nsaved selected: 4", "m.sx:2:17: this value is out of range");
    assert_refused("x' = x\nwindow: x in [0, 1]", "“window:” is not known");
    assert_refused("x' = x\ny' = y\ngraph: x*y", "one and the same variable");
    assert_refused("x' = a\na = 1 in [0, 2] log", "above 0");
    assert_refused("x' = -x(t - a)\na = 1\nsaved values: a = -1", "zero or more");
}

static void test_edit_keeps_what_it_does_not_touch(void)
{
    g_autoptr(SxDocument) document = read_text("x' = a - x\ny' = b - y\na = 1\nb = 1\nx in [0, 2]\ny in [0, 2]");
    document->parameters[0] = document->parameters[1] = 1.5;
    document->window.of[0] = document->window.of[1] = (SxRange){-1, 3};
    document->layers ^= SX_LAYER_BASINS | SX_LAYER_SIGNS;
    sx_document_add_seed(document, (double[]){0.25, 0.5});
    g_autoptr(SxDocument) edited =
        sx_document_edit(document, "c = 7\ny' = b - c y\nx' = a - x\nb = 4\na = 1\nx in [0, 2]\ny in [0, 9]", NULL);
    assert_same_numbers(edited->parameters, (double[]){7, 4, 1.5}, 3);
    assert_same_numbers((const double *)edited->seeds->data, (double[]){0.5, 0.25}, 2);
    g_assert_true(edited->window.of[0].high == 9 && edited->window.of[1].low == -1 &&
                  edited->layers == document->layers);
    g_autoptr(SxDocument) other = sx_document_edit(document, "u' = -u", NULL);
    g_assert_cmpuint(other->seeds->len, ==, 0);
}

static void edit(SxDocument **document, const char *text)
{
    SxDocument *edited = sx_document_edit(*document, text, NULL);
    sx_document_free(*document);
    *document = edited;
}

static void test_edit_follows_names_starts_and_scenarios(void)
{
    g_autoptr(SxDocument) document = read_text("x' = a y\ny' = -x\na = 1\nx(0) = 1\nscenario Fast: a = 2");
    g_autoptr(SxDataset) data = sx_table_parse("t,Lynx,x\n0,1,2\n1,3,4", SX_DECIMAL_UNKNOWN, NULL);
    sx_document_set_scenario(document, 0, NULL, NULL);
    sx_document_set_data(document, data);
    sx_document_match_list(document, "x = x, y = Lynx", NULL);
    sx_document_move_seed(document, 0, (double[]){3, 4});
    sx_document_freeze(document, true);
    edit(&document, "H' = a y # hares\ny' = -H\na = 1\nH(0) = 1\nscenario Fast: a = 2");
    g_assert_cmpstrv(document->matches, ((const char *[]){"t", "y", "H", NULL}));
    assert_same_numbers((const double *)document->seeds->data, (double[]){3, 4}, 2);
    g_assert_nonnull(document->frozen.parameters);
    edit(&document, "H' = a y\ny' = -H\na = 1\nH(0) = 9\nscenario Fast: a = 2");
    assert_same_numbers((const double *)document->seeds->data, (double[]){NAN, 4}, 2);
    edit(&document, "H' = a y\ny' = -H\na = 1\nH(0) = 9\nscenario Fast: a = 2\norbit: H = 5");
    g_assert_cmpuint(document->seeds->len, ==, 3);
    edit(&document, "H' = a H\na = 1\nH(0) = 9\nscenario Fast: a = 7");
    g_assert_cmpstrv(document->matches, ((const char *[]){"t", "", "H", NULL}));
    g_assert_true(document->parameters[0] == 7 && !document->frozen.parameters);
}

static void test_slider_range_is_edited_in_place(void)
{
    g_autoptr(SxDocument) document = read_text("x' = a b\na = 1 # first\nb = 2\nb in [0, 3]");
    g_autofree char *first = sx_source_with_range(document->system->model, 0, (SxRange){0.1, 10, true}),
                    *second = sx_source_with_range(document->system->model, 1, (SxRange){-1, 1});
    g_assert_cmpstr(first, ==, "x' = a b\na = 1 in [0.1, 10] log # first\nb = 2\nb in [0, 3]\n");
    g_assert_cmpstr(second, ==, "x' = a b\na = 1 # first\nb = 2\nb in [-1, 1]\n");
}

static void test_undo_steps_over_what_changed_nothing(void)
{
    g_autoptr(SxDocument) document = read_text("x' = a\na = 1");
    SxUndo *undo = sx_undo_new(document);
    for (int k = 2; k < 8; k++) {
        document->parameters[0] = floor(k / 2.0);
        sx_undo_commit(undo, document);
    }
    g_assert_cmpfloat(sx_undo_move(undo, -1)->parameters[0], ==, 2);
    g_assert_cmpfloat(sx_undo_move(undo, -1)->parameters[0], ==, 1);
    g_assert_true(!sx_undo_can_move(undo, -1) && sx_undo_can_move(undo, 1));
    sx_undo_commit(undo, document);
    g_assert_false(sx_undo_can_move(undo, 1));
    sx_undo_free(undo);
}

/* The window holds what must be seen, and is at most four times as large. */
static void assert_frames(const char *text, SxRange first, SxRange second)
{
    g_autoptr(Bench) bench = bench_new("%s", text);
    sx_document_frame(bench->document, false, (SxCancel){NULL, NULL});
    for (int i = 0; i < 2; i++) {
        const SxRange found = bench->document->window.of[i], wanted = i ? second : first;
        sx_document_set_scenario(bench->document, SX_NO_SCENARIO, NULL, NULL);
        g_assert_true(sx_range_is_same(found, bench->document->window.of[i]));
        if (found.low > wanted.low || found.high < wanted.high || sx_range_span(found) > 4 * sx_range_span(wanted) ||
            (wanted.low == 0 && found.low != 0))
            g_error("%s: variable %d has [%g, %g]", text, i, found.low, found.high);
    }
}

static void test_window_is_found_at_any_scale(void)
{
    assert_frames("x' = x(1 - x/5000 - y/40); y' = y(x/2000 - 1)", (SxRange){0, 5000}, (SxRange){0, 24});
    assert_frames("x' = x(0.002 - y); y' = y(x - 0.003)", (SxRange){0, 0.003}, (SxRange){0, 0.002});
    assert_frames("x' = y; y' = (1 - x^2) y - x", (SxRange){-2, 2}, (SxRange){-2.6, 2.6});
    assert_frames("x' = y; y' = -sin(x) - y/4", (SxRange){-6.2, 6.2}, (SxRange){-2, 2});
    assert_frames("x' = 10(y - x); y' = x(28 - z) - y; z' = x y - 8z/3", (SxRange){-17, 17}, (SxRange){-22, 22});
    assert_frames("S' = -0.3 S I/1000; I' = 0.3 S I/1000 - 0.1 I; S(0) = 999; I(0) = 1", (SxRange){0, 999},
                  (SxRange){0, 300});
    assert_frames("x' = y; y' = 5(1 - x^2) y - x; x(0) = 0.1; y(0) = 0", (SxRange){-2, 2}, (SxRange){-7.5, 7.5});
    assert_frames("x' = x(1 - y); y' = y(x - 1); data: t, x, y; data: 0, 30, 4; data: 1, 77, 59", (SxRange){0, 77},
                  (SxRange){0, 59});
    assert_frames("x' = x; y' = 300 - y; x in [-7, 8]", (SxRange){-7, 8}, (SxRange){1, 300});
}

static void test_frozen_document_and_table(void)
{
    g_autoptr(SxDocument) document =
        read_text("x' = -a x\ny' = 0\na = 1\nt in [0, 2]\norbit: x = 1, y = 2\norbit: x = 3, y = 4\nfrozen: y = 0");
    g_autoptr(SxDocument) twin = sx_document_frozen(document);
    assert_same_numbers((const double *)twin->seeds->data, (double[]){1, 0, NAN, 3, 0, NAN}, 6);
    g_autofree char *table = sx_orbit_table(document, (SxCancel){0});
    g_assert_true(g_str_has_prefix(table, "orbit,t,x,y\n1,0,1,2\n"));
    assert_close(g_ascii_strtod(strstr(table, "\n2,2,") + 5, NULL), 3 * exp(-2), 1e-8);
    sx_document_freeze(document, true);
    document->parameters[0] = 5;
    g_array_set_size(document->seeds, 0);
    g_autoptr(SxDocument) kept = sx_document_frozen(document);
    g_assert_true(kept->parameters[0] == 1 && kept->seeds->len == 2);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    ADD_TEST(save_then_load_is_the_identity);
    ADD_TEST(saving_keeps_comments_order_and_scenarios);
    ADD_TEST(format_1_opens);
    ADD_TEST(format_6_opens);
    ADD_TEST(format_5_opens);
    ADD_TEST(format_4_opens);
    ADD_TEST(format_3_opens);
    ADD_TEST(only_what_format_1_lacks_raises_the_version);
    ADD_TEST(bad_scenes_are_refused);
    ADD_TEST(edit_keeps_what_it_does_not_touch);
    ADD_TEST(edit_follows_names_starts_and_scenarios);
    ADD_TEST(slider_range_is_edited_in_place);
    ADD_TEST(undo_steps_over_what_changed_nothing);
    ADD_TEST(frozen_document_and_table);
    ADD_TEST(window_is_found_at_any_scale);
    return g_test_run();
}
