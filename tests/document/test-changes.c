/* A document's changes keep it valid, and say what they touched. */
#include "document/data.h"
#include "document/storage.h"
#include "support.h"

#define MODEL \
    "x' = -a x(t - tau);y' = x - y;z' = y - z;a = 1;tau = 1;x(0) = 1;scenario Good: a = 2;scenario Bad: tau = -1"

typedef struct {
    int count;
    SxChange last;
} Reports;

static void changed_cb(SxChange change, void *data)
{
    Reports *self = data;
    self->count++;
    self->last = change;
}

/* Exactly one report, of these parts, and the document still reads back as it is. */
static void assert_reported(const SxDocument *document, Reports *reports, SxChange change)
{
    g_assert_cmpint(reports->count, ==, 1);
    g_assert_cmphex(reports->last, ==, change);
    *reports = (Reports){0};
    g_autofree char *text = sx_document_write(document, NULL);
    g_assert_nonnull(text);
    g_autoptr(SxDocument) reread = sx_document_read(text, "test", NULL);
    g_assert_true(reread && sx_document_equal(document, reread));
}

#define assert_change(call, change) ((void)(call), assert_reported(document, &reports, change))

static void test_each_change_says_what_it_touched(void)
{
    g_autoptr(Bench) bench = bench_new(MODEL);
    g_autoptr(SxDataset) data = sx_dataset_parse("t, y\n0, 1\n1, 20\n2, 30", NULL);
    SxDocument *document = bench->document;
    Reports reports = {0};
    sx_document_observe(document, changed_cb, &reports);
    const SxRange range = {1, 2, false};
    const SxFigure figure = {.panels = SX_PANEL_PLANE, .width = 400, .height = 300, .scale = 1};

    assert_change(sx_document_set_scenario(document, 0, NULL, NULL), SX_CHANGE_SCENARIO);
    assert_change(sx_document_set_parameters(document, (double[]){NAN, 2}, NULL), SX_CHANGE_PARAMETERS);
    g_assert_true(document->parameters[0] == 2 && document->parameters[1] == 2 && document->scenario == 0);
    assert_change(sx_document_set_parameter(document, 0, 3, NULL), SX_CHANGE_PARAMETERS);
    g_assert_cmpint(document->scenario, ==, SX_NO_SCENARIO);
    assert_change(sx_document_set_sweep(document, 0, 1), SX_CHANGE_AXES);
    assert_change(sx_document_set_sweep_range(document, 0, range), SX_CHANGE_AXES);
    assert_change(sx_document_move_sweeps(document, (SxRange){1.5, 3, false}, range), SX_CHANGE_SWEEP_WINDOW);
    assert_change(sx_document_set_upright(document, "period", NULL), SX_CHANGE_AXES);
    assert_change(sx_document_move_diagram(document, (SxRange){0, 1.5, false}, &range), SX_CHANGE_SWEEP_WINDOW);
    g_assert_false(sx_document_set_upright(document, "a", NULL));
    g_assert_false(sx_document_move_diagram(document, (SxRange){1, 1 + 1e-9, false}, NULL));
    assert_change(sx_document_reset_sweeps(document), SX_CHANGE_SWEEP_WINDOW);
    g_assert_true(sx_range_is_same(document->sweeps[0].range, range) && !sx_range_is_usable(document->upright_range));

    assert_change(sx_document_add_seed(document, (double[]){1, 2, 3}), SX_CHANGE_ORBITS);
    assert_change(sx_document_move_seed(document, 1, (double[]){3, 2, 1}), SX_CHANGE_ORBITS);
    assert_change(sx_document_remove_seed(document, 1), SX_CHANGE_ORBITS);
    assert_change(sx_document_select_seed(document, 0), SX_CHANGE_ORBITS);
    assert_change(sx_document_freeze(document, true), SX_CHANGE_ORBITS);
    assert_change(sx_document_clear_seeds(document), SX_CHANGE_ORBITS);
    assert_change(sx_document_set_duration(document, 5, NULL), SX_CHANGE_ORBITS);

    assert_change(sx_document_move_window(document, range, range), SX_CHANGE_WINDOW);
    assert_change(sx_document_reset_view(document), SX_CHANGE_WINDOW | SX_CHANGE_CAMERA | SX_CHANGE_SWEEP_WINDOW);
    assert_change(sx_document_set_range(document, 0, range), SX_CHANGE_WINDOW | SX_CHANGE_AXES);
    assert_change(sx_document_set_scales(document, "x, t", NULL), SX_CHANGE_WINDOW | SX_CHANGE_AXES);
    assert_change(sx_document_set_axes(document, "z, x", NULL), SX_CHANGE_AXES);
    assert_change(sx_document_set_slice(document, 1, 0.5), SX_CHANGE_AXES);
    assert_change(sx_document_set_camera(document, (SxCamera){10, 200, 1000}), SX_CHANGE_CAMERA);

    assert_change(sx_document_switch_layers(document, SX_LAYER_ORBITS, false), SX_CHANGE_LAYERS);
    assert_change(sx_document_set_level(document, "x y", NULL), SX_CHANGE_LAYERS);
    assert_change(sx_document_set_graph(document, "x^2", NULL), SX_CHANGE_AXES);
    assert_change(sx_document_set_series(document, "x", NULL), SX_CHANGE_AXES);
    assert_change(sx_document_set_view(document, SX_PANEL_SPACE), SX_CHANGE_VIEW);
    assert_change(sx_document_set_figure(document, &figure, NULL), SX_CHANGE_FIGURE);
    assert_change(sx_document_set_draft(document, "x' ="), SX_CHANGE_DRAFT);

    assert_change(sx_document_set_data(document, data), SX_CHANGE_TABLE);
    assert_change(sx_document_show_data(document),
                  SX_CHANGE_AXES | SX_CHANGE_WINDOW | SX_CHANGE_ORBITS | SX_CHANGE_LAYERS);
    assert_change(sx_document_match_list(document, "z = y", NULL), SX_CHANGE_TABLE);
    assert_change(sx_document_set_held(document, "a", NULL), SX_CHANGE_TABLE);
    assert_change(sx_document_set_logarithmic_misfit(document, true), SX_CHANGE_TABLE);
    const SxFit fit = {.count = 2, .unknowns = {{false, 0, 1.23456}, {true, 1, 4}}};
    assert_change(sx_document_take_fit(document, &fit, 3, NULL), SX_CHANGE_PARAMETERS | SX_CHANGE_ORBITS);
    g_assert_cmpfloat(document->parameters[0], ==, 1.23);
}

static void test_a_refusal_changes_nothing(void)
{
    g_autoptr(Bench) bench = bench_new(MODEL ";data: t, y;data: 0, 1;data: 1, 2");
    SxDocument *document = bench->document;
    g_autoptr(SxDocument) before = sx_document_copy(document);
    Reports reports = {0};
    sx_document_observe(document, changed_cb, &reports);

    g_assert_false(sx_document_set_parameter(document, 1, -1, NULL));
    g_assert_false(sx_document_set_parameters(document, (double[]){5, -1}, NULL));
    g_assert_false(sx_document_set_scenario(document, 1, NULL, NULL));
    g_assert_false(sx_document_set_duration(document, -1, NULL));
    g_assert_false(sx_document_move_window(document, (SxRange){0, 1, false}, (SxRange){1, 1, false}));
    g_assert_false(sx_document_set_axes(document, "z, z", NULL));
    g_assert_false(sx_document_set_scales(document, "x, w", NULL));
    g_assert_false(sx_document_set_level(document, "x +", NULL));
    g_assert_false(sx_document_set_graph(document, "x y", NULL));
    g_assert_false(sx_document_set_figure(document, &(SxFigure){SX_PANEL_PLANE, 10, 10, 1}, NULL));
    g_assert_false(sx_document_match_list(document, "x = y, w = y", NULL));
    g_assert_false(sx_document_take_fit(document, &(SxFit){.count = 1, .unknowns = {{false, 1, -1}}}, 3, NULL));
    sx_document_set_layers(document, document->layers);

    g_assert_cmpint(reports.count, ==, 0);
    g_assert_true(sx_document_equal(document, before));
    g_assert_true(sx_document_set_scenario(document, 1, (double[]){NAN, 0.5}, NULL));
}

static void test_groups_report_once_and_copies_never(void)
{
    g_autoptr(Bench) bench = bench_new(MODEL);
    SxDocument *document = bench->document;
    Reports reports = {0};
    sx_document_observe(document, changed_cb, &reports);
    sx_document_begin_group(document);
    sx_document_clear_seeds(document);
    sx_document_begin_group(document);
    sx_document_set_view(document, SX_PANEL_MAP);
    sx_document_end_group(document);
    g_assert_cmpint(reports.count, ==, 0);
    assert_change(sx_document_end_group(document), SX_CHANGE_ORBITS | SX_CHANGE_VIEW);

    g_autoptr(SxDocument) copy = sx_document_copy(document);
    sx_document_freeze(copy, true);
    g_assert_cmpint(reports.count, ==, 0);
}

static void test_axes_stay_different(void)
{
    g_autoptr(Bench) bench = bench_new(MODEL);
    SxDocument *document = bench->document;
    Reports reports = {0};
    sx_document_observe(document, changed_cb, &reports);
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    const int *axes = document->axes;
    for (int k = 0; k < 100; k++) {
        const int axis = g_rand_int_range(random, 0, 3), column = g_rand_int_range(random, 0, axis < 2 ? 4 : 3);
        assert_change(sx_document_set_axis(document, axis, column), SX_CHANGE_AXES);
        g_assert_true(axes[axis] == column && axes[0] != axes[1] && axes[1] != axes[2] && axes[0] != axes[2]);
        g_assert_cmpint(axes[2], <, 3);
    }
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    ADD_TEST(each_change_says_what_it_touched);
    ADD_TEST(a_refusal_changes_nothing);
    ADD_TEST(groups_report_once_and_copies_never);
    ADD_TEST(axes_stay_different);
    return g_test_run();
}
