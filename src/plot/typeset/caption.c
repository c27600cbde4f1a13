#include "plot/typeset/caption.h"

#include "base/number.h"
#include "plot/drawing/text.h"
#include "plot/typeset/equations.h"
#include "plot/typeset/typeset.h"

#define SIZE 15.5
#define GAP 40.0
#define LEAST_BESIDE 190.0
enum { MOST_VALUES = 80, MOST_EQUATIONS = 24 };

static GPtrArray *list_values(const SxDocument *document, const GPtrArray *compared)
{
    const SxModel *model = document->system->model;
    const double *values = compared->len ? ((const SxDocument *)compared->pdata[0])->parameters : document->parameters;
    GPtrArray *list = g_ptr_array_new_with_free_func(g_free);
    for (int i = 0; i < model->parameter_count && list->len <= MOST_VALUES; i++) {
        bool is_shared = true;
        for (guint k = 0; k < compared->len; k++)
            is_shared &= ((const SxDocument *)compared->pdata[k])->parameters[i] == values[i];
        g_autofree char *name = sx_name_markup(model->parameters[i].name);
        if (is_shared)
            g_ptr_array_add(list, list->len == MOST_VALUES
                                      ? g_strdup("…")
                                      : g_strconcat(name, " = ", sx_number_pretty(values[i], 6).text, NULL));
    }
    return list;
}

static SxMath *typeset_values(const GPtrArray *values, double width)
{
    SxMath *block = sx_math_new(), *line = sx_math_new();
    for (guint k = 0; k < values->len; k++) {
        g_autofree char *markup = g_strconcat(values->pdata[k], k + 1 < values->len ? "," : "", NULL);
        SxMath *value = sx_math_text(markup, SIZE);
        if (line->width > 0 && line->width + SIZE + value->width > width) {
            sx_typeset_below(block, line, SIZE);
            line = sx_math_new();
        }
        sx_math_append(line, line->width > 0 ? 0.7 * SIZE : 0, value);
    }
    return sx_typeset_below(block, line, SIZE);
}

SxMath *sx_caption_new(const SxDocument *document, const GPtrArray *compared, bool equations, bool values, double width)
{
    SxMath *block = equations ? sx_equations_typeset(document->system->model, MOST_EQUATIONS, SIZE, width) : NULL;
    g_autoptr(GPtrArray) shared = values ? list_values(document, compared) : NULL;
    if (!shared || shared->len == 0)
        return block;
    if (!block)
        return typeset_values(shared, width);
    const double beside = width - block->width - GAP;
    if (beside < LEAST_BESIDE)
        return sx_math_place(block, typeset_values(shared, width), 0, block->descent + SIZE / 2);
    SxMath *list = typeset_values(shared, fmin(beside, 380));
    return sx_math_place(block, list, block->width + GAP, fmax(0, (block->descent - list->descent) / 2));
}
