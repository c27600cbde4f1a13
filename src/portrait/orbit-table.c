#include "portrait/orbit-table.h"

#include "base/number.h"
#include "document/time-span.h"
#include "dynamics/stepping/sampling.h"

/* A map gets a row for every step, up to the second. */
enum { ROWS = 1000, MOST_STEPS = 10000 };

typedef struct {
    GString *text;
    int orbit, dimension;
} Table;

static void write_row(double time, const double *state, void *data)
{
    const Table *self = data;
    g_string_append_printf(self->text, "%d,%s", self->orbit + 1, sx_number_exact(sx_number_round(time, 15)).text);
    for (int i = 0; i < self->dimension; i++)
        g_string_append_printf(self->text, ",%s", sx_number_exact(state[i]).text);
    g_string_append_c(self->text, '\n');
}

char *sx_orbit_table(const SxDocument *document, SxCancel cancel)
{
    Table table = {g_string_new("orbit,"), 0, document->system->dimension};
    g_string_append(table.text, document->system->model->scope->time);
    for (int i = 0; i < table.dimension; i++)
        g_string_append_printf(table.text, ",%s", document->system->model->variables[i].name);
    g_string_append_c(table.text, '\n');
    const double duration = sx_document_time_span(document);
    SxFlow flow;
    sx_document_flow(document, &flow);
    flow.cancel = cancel;
    const bool is_map = !sx_flow_can(&flow, SX_ABILITY_CONTINUOUS);
    const double step = is_map ? ceil(duration / MOST_STEPS) : duration / ROWS;
    for (; table.orbit < (int)document->seeds->len; table.orbit++) {
        double seed[SX_MAX_VARIABLES];
        sx_document_seed(document, table.orbit, seed);
        flow.origin = sx_document_seed_time(document, table.orbit);
        if (sx_all_finite(seed, table.dimension))
            sx_sample_evenly(&flow, seed, is_map ? flow.origin : document->time_from, step, (int)round(duration / step),
                             write_row, &table);
    }
    return g_string_free(table.text, FALSE);
}
