#include "portrait/annotating.h"

#include "analysis/field/contour.h"
#include "base/number.h"
#include "expression/scalar.h"
#include "language/references.h"

/* Of the window: an equilibrium this near to a curve is on it. */
#define ON_CURVE 1e-6

static bool is_saddle(const SxEquilibrium *equilibrium)
{
    return equilibrium->unstable % 2 == 1;
}

static bool meets(const SxAnnotation *self, const SxEquilibrium *equilibrium, const SxFieldLayers *field_layers)
{
    if (self->type != SX_ANY_TYPE && is_saddle(equilibrium) != (self->type == SX_SADDLE))
        return false;
    if (self->stability != SX_ANY_STABILITY &&
        equilibrium->stability != (self->stability == SX_ONLY_STABLE ? SX_STABLE : SX_UNSTABLE))
        return false;
    for (guint k = 0; k < self->relations->len; k++) {
        const SxRelation *relation = sx_annotation_relation(self, k);
        g_autoptr(SxScalar) evaluator = sx_scalar_new(relation->slope, field_layers->document->parameters);
        double row[SX_MAX_VARIABLES + 1], slack = 0;
        sx_scalar_run(evaluator, field_layers->view.time, equilibrium->point, row);
        for (int i = 0; i < equilibrium->dimension; i++)
            slack +=
                ON_CURVE * fabs(row[1 + i] * sx_range_stretch(field_layers->view.window.of[i], equilibrium->point[i]));
        if (!(fabs(row[0]) <= slack ? relation->may_be_zero : row[0] > 0 && relation->may_be_positive))
            return false;
    }
    return true;
}

const SxEquilibrium *sx_annotated_equilibrium(const SxAnnotation *self, const SxFieldLayers *field_layers, int *count)
{
    const SxEquilibrium *found = NULL;
    *count = 0;
    for (int k = 0; k < field_layers->equilibria->in_view; k++)
        if (meets(self, sx_equilibrium_set_at(field_layers->equilibria, (guint)k), field_layers)) {
            found = sx_equilibrium_set_at(field_layers->equilibria, (guint)k);
            ++*count;
        }
    return *count == 1 ? found : NULL;
}

/* Another that meets the same conditions, or NULL. */
static const SxEquilibrium *find_rival(const SxEquilibrium *equilibrium, const SxFieldLayers *field_layers,
                                       const char *conditions)
{
    const SxDrawing given = {SX_DRAW_EQUILIBRIUM, conditions, "", SX_NO_INK};
    g_autoptr(SxAnnotation) trial = sx_annotation_new(field_layers->document->system, given, NULL);
    const SxEquilibrium *nearest = NULL;
    for (int k = 0; trial && k < field_layers->equilibria->in_view; k++) {
        const SxEquilibrium *other = sx_equilibrium_set_at(field_layers->equilibria, (guint)k);
        if (other != equilibrium && meets(trial, other, field_layers) &&
            (!nearest || sx_view_distance(&field_layers->view, other->point, equilibrium->point) <
                             sx_view_distance(&field_layers->view, nearest->point, equilibrium->point)))
            nearest = other;
    }
    return nearest;
}

/* By a round value between them, of the variable in which they differ most. */
static void add_threshold(GString *text, const SxEquilibrium *own, const SxEquilibrium *rival,
                          const SxFieldLayers *field_layers)
{
    const SxView *view = &field_layers->view;
    int best = 0;
    for (int i = 1; i < own->dimension; i++)
        if (fabs(sx_view_difference(view, i, own->point[i], rival->point[i])) >
            fabs(sx_view_difference(view, best, own->point[best], rival->point[best])))
            best = i;
    const double middle = (own->point[best] + rival->point[best]) / 2, gap = own->point[best] - rival->point[best];
    g_string_append_printf(
        text, ", %s %c %s", field_layers->document->system->model->variables[best].name, gap > 0 ? '>' : '<',
        sx_number_exact(sx_number_round(middle, 1 + sx_number_known_digits(middle, fabs(gap) / 10, 14))).text);
}

/* Signs and being a saddle change only at bifurcations, so they come first. */
char *sx_equilibrium_conditions(const SxEquilibrium *equilibrium, const SxFieldLayers *field_layers)
{
    GString *text = g_string_new(NULL);
    for (int i = 0; i < equilibrium->dimension; i++) {
        const double value = equilibrium->point[i],
                     slack = ON_CURVE * sx_range_stretch(field_layers->view.window.of[i], value);
        g_string_append_printf(text, "%s%s %c 0", i ? ", " : "",
                               field_layers->document->system->model->variables[i].name,
                               value > slack    ? '>'
                               : value < -slack ? '<'
                                                : '=');
    }
    const SxEquilibrium *rival = find_rival(equilibrium, field_layers, text->str);
    if (rival && is_saddle(rival) != is_saddle(equilibrium))
        g_string_append(text, is_saddle(equilibrium) ? ", saddle" : ", antisaddle");
    for (int k = 0; k < 2 * equilibrium->dimension && (rival = find_rival(equilibrium, field_layers, text->str)); k++)
        add_threshold(text, equilibrium, rival, field_layers);
    return g_string_free(text, FALSE);
}

static SxNode leaf_named(const SxModel *model, SxGraph *graph, const char *name)
{
    if (sx_scope_is_time(model->scope, name))
        return sx_graph_leaf(graph, SX_OP_TIME, 0);
    const SxSymbol *symbol = sx_scope_find(model->scope, name);
    if (!symbol || (symbol->kind != SX_SYMBOL_VARIABLE && symbol->kind != SX_SYMBOL_PARAMETER))
        return SX_NO_NODE;
    return sx_graph_leaf(graph, symbol->kind == SX_SYMBOL_VARIABLE ? SX_OP_VARIABLE : SX_OP_PARAMETER, symbol->index);
}

SxTape *sx_chart_formula_compile(const SxModel *model, const char *text, const char *const *axes, SxAxisUse *use)
{
    g_autoptr(SxGraph) graph = sx_graph_copy(model->graph);
    SxNode formula = sx_model_read_formula(model, text, (SxPlace){1, 1}, graph, NULL), leaves[2], columns[2];
    *use = 0;
    if (formula == SX_NO_NODE)
        return NULL;
    const SxNode named[] = {leaf_named(model, graph, axes[0]), leaf_named(model, graph, axes[1])};
    g_autoptr(GArray) parts = sx_graph_reach(graph, &formula, 1);
    int count = 0;
    for (guint k = 0; k < parts->len; k++) {
        const SxNode node = g_array_index(parts, SxNode, k);
        const SxOp op = sx_graph_term(graph, node).op;
        if (node == named[0] || node == named[1]) {
            *use |= node == named[0] ? SX_USES_ACROSS : SX_USES_UP;
            leaves[count] = node;
            columns[count++] = sx_graph_leaf(graph, SX_OP_VARIABLE, node != named[0]);
        } else if (op == SX_OP_VARIABLE || op == SX_OP_TIME) {
            return NULL;
        }
    }
    sx_graph_substitute(graph, &formula, 1, leaves, columns, count);
    g_autofree SxNode *row = sx_with_gradients(graph, 2, &formula, 1);
    return row ? sx_tape_compile(graph, 2, row, 3) : NULL;
}
