#include "plot/typeset/caption.h"

#include "base/number.h"
#include "plot/drawing/text.h"
#include "plot/typeset/equations.h"
#include "plot/typeset/typeset.h"

#define SIZE 15.5
#define GAP 40.0
#define LEAST_BESIDE 190.0
enum { MOST_VALUES = 80, MOST_EQUATIONS = 24 };

static SxMath *typeset_values(const SxDocument *document, double width)
{
    const SxModel *model = document->system->model;
    SxMath *block = sx_math_new(), *line = sx_math_new();
    for (int i = 0; i < MIN(model->parameter_count, MOST_VALUES); i++) {
        g_autofree char *name = sx_name_markup(model->parameters[i].name);
        g_autofree char *markup = g_strconcat(name, " = ", sx_number_pretty(document->parameters[i], 6).text,
                                              i + 1 == model->parameter_count ? ""
                                              : i + 1 == MOST_VALUES          ? ", …"
                                                                              : ",",
                                              NULL);
        SxMath *value = sx_math_text(markup, SIZE);
        if (line->width > 0 && line->width + SIZE + value->width > width) {
            sx_typeset_below(block, line, SIZE);
            line = sx_math_new();
        }
        sx_math_append(line, line->width > 0 ? 0.7 * SIZE : 0, value);
    }
    return sx_typeset_below(block, line, SIZE);
}

SxMath *sx_caption_new(const SxDocument *document, bool equations, bool values, double width)
{
    SxMath *block = equations ? sx_equations_typeset(document->system->model, MOST_EQUATIONS, SIZE, width) : NULL;
    if (!values || document->system->model->parameter_count == 0)
        return block;
    if (!block)
        return typeset_values(document, width);
    const double beside = width - block->width - GAP;
    if (beside < LEAST_BESIDE)
        return sx_math_place(block, typeset_values(document, width), 0, block->descent + SIZE / 2);
    SxMath *list = typeset_values(document, fmin(beside, 380));
    return sx_math_place(block, list, block->width + GAP, fmax(0, (block->descent - list->descent) / 2));
}
