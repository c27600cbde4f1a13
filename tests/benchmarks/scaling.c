/* What ten times the usual size costs, with the usual size as the baseline. */
#include "document/data.h"
#include "document/storage.h"
#include "formats/table/table.h"
#include "plot/figures/export.h"
#include "support.h"
#include "timing.h"

enum { RUNS = 5 };

#define PLANAR "x' = x(1 - x/4) - x y/(1 + x)\ny' = y(x/(1 + x) - 0.5)\nx in [0, 5]\ny in [0, 3]\n"

static void open_and_save(const GString *text)
{
    g_autoptr(SxDocument) document = sx_document_read(text->str, "model", NULL);
    g_free(sx_document_write(document, NULL));
}

static void draw(const GString *text, double scale)
{
    g_autoptr(SxDocument) document = sx_document_read(text->str, "model", NULL);
    const SxFigure figure = {SX_PANEL_PLANE | SX_PANEL_TIME, 760, 860, scale};
    g_autoptr(SxScene) scene = sx_figure_compute(&figure, document, 1, (SxCancel){NULL, NULL}, NULL);
    g_bytes_unref(sx_export(&figure, NULL, scene, SX_FORMAT_PNG, NULL));
}

static void lines(GString *text, int size)
{
    g_string_append(text, PLANAR);
    for (int k = 0; k < size; k++)
        g_string_append_printf(text, "p%d = %d in [0, 9000]  # a parameter\nlabel p%d: its label\n", k, k, k);
    open_and_save(text);
}

static void nesting(GString *text, int size)
{
    g_string_append(text, "x' = ");
    for (int k = 0; k < size; k++)
        g_string_append(text, "sin(1 + x*");
    g_string_append(text, "x");
    for (int k = 0; k < size; k++)
        g_string_append_c(text, ')');
    open_and_save(text);
}

static void expansion(GString *text, int size)
{
    g_string_append(text, "f(u) = u/(1 + u^2) - exp(-u)\ng(u) = f(u) + f(2u) f(3u)\nx' = 0");
    for (int k = 0; k < size; k++)
        g_string_append_printf(text, " + g(x + %d)", k);
    open_and_save(text);
}

static void variables(GString *text, int size)
{
    for (int k = 0; k < size; k++)
        g_string_append_printf(text, "x%d' = x%d(1 - x%d - 0.5 x%d)\nx%d in [0, 1.2]\nx%d(0) = 0.%d\n", k, k, k,
                               (k + 1) % size, k, k, k % 9 + 1);
    draw(text, 1);
}

static void orbits(GString *text, int size)
{
    g_string_append(text, PLANAR);
    for (int k = 0; k < size; k++)
        g_string_append_printf(text, "orbit: x = %d/40, y = %d/7\n", k + 1, k % 17 + 1);
    draw(text, 1);
}

static void pixels(GString *text, int size)
{
    draw(g_string_append(text, PLANAR "x(0) = 1"), sqrt(size * 1e6 / (760 * 860)));
}

static SxDocument *with_table(GString *text, int size)
{
    for (int k = 0; k < size; k++)
        g_string_append_printf(text, "%.4f,%.4f,%.4f\n", 10.0 * k / size, 2 * cos(10.0 * k / size) + k % 7 / 70.0,
                               -2 * sin(10.0 * k / size));
    g_autoptr(SxDataset) data = sx_table_parse(text->str, SX_DECIMAL_UNKNOWN, NULL);
    SxDocument *document = sx_document_read("x' = a y\ny' = -b x\na = 2\nb = 2", "model", NULL);
    sx_document_set_data(document, data);
    return document;
}

static void rows_read(GString *text, int size)
{
    g_autoptr(SxDocument) document = with_table(text, size);
    g_free(sx_document_write(document, NULL));
}

static void rows_fitted(GString *text, int size)
{
    g_autoptr(SxDocument) document = with_table(text, size);
    g_assert_true(sx_document_fit(document, &(SxFit){0}, 1, (SxCancel){NULL, NULL}, NULL));
}

static double time_job(void (*job)(GString *text, int size), int size)
{
    double times[RUNS];
    for (int run = 0; run < RUNS; run++) {
        g_autoptr(GString) text = g_string_new(NULL);
        const double start = milliseconds();
        job(text, size);
        times[run] = milliseconds() - start;
    }
    return quantile(times, RUNS, 0.5);
}

int main(void)
{
    static const struct {
        const char *name;
        void (*job)(GString *text, int size);
        int usual;
    } jobs[] = {
        {"parameters in a file, opened and saved", lines, 100},
        {"nested brackets, likewise", nesting, 9},
        {"calls of functions, likewise", expansion, 20},
        {"table rows, likewise", rows_read, 200},
        {"table rows, fitted", rows_fitted, 50},
        {"variables, drawn", variables, 3},
        {"orbits, drawn", orbits, 19},
        {"megapixels, drawn", pixels, 2},
    };
    for (size_t k = 0; k < G_N_ELEMENTS(jobs); k++) {
        const double usual = time_job(jobs[k].job, jobs[k].usual), large = time_job(jobs[k].job, 10 * jobs[k].usual);
        printf("%-40s %4d: %8.2f ms %5d: %8.2f ms  ratio %.1f\n", jobs[k].name, jobs[k].usual, usual,
               10 * jobs[k].usual, large, large / usual);
    }
    return 0;
}
