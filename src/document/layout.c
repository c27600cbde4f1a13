#include "document/layout.h"

#include <math.h>

static const struct {
    const char *name, *title;
} panels[SX_PANEL_COUNT] = {{"plane", N_("Plane")},
                            {"space", N_("Space")},
                            {"bifurcations", N_("Bifurcations")},
                            {"map", N_("Regimes")},
                            {"infinity", N_("Infinity")},
                            {"section", N_("Section")},
                            {"maxima", N_("Maxima")},
                            {"time", N_("Time series")},
                            {"graph", N_("Graph")},
                            {"periods", N_("Period and amplitude")}};

const char *sx_panel_name(int i)
{
    return panels[i].name;
}

const char *sx_panel_title(int i)
{
    return _(panels[i].title);
}

SxPanels sx_panel_find(const char *name)
{
    for (int i = 0; i < SX_PANEL_COUNT; i++)
        if (strcmp(panels[i].name, name) == 0)
            return 1U << i;
    return 0;
}

const char *sx_figure_style_name(SxFigureStyle style)
{
    static const char *const names[SX_STYLE_COUNT] = {"light", "dark", "grey", "transparent"};
    return names[style];
}

bool sx_figure_style_find(const char *name, SxFigureStyle *style)
{
    for (SxFigureStyle known = 0; known < SX_STYLE_COUNT; known++)
        if (strcmp(sx_figure_style_name(known), name) == 0) {
            *style = known;
            return true;
        }
    return false;
}

void sx_figure_set_title(SxFigure *self, const char *title)
{
    g_autofree char *valid = g_utf8_make_valid(title, -1), *composed = g_utf8_normalize(valid, -1, G_NORMALIZE_NFC);
    size_t length = 0;
    for (const char *at = composed; *at && length + 5 < sizeof self->title; at = g_utf8_next_char(at))
        length += (size_t)g_unichar_to_utf8(
            g_unichar_isprint(g_utf8_get_char(at)) && !g_unichar_isspace(g_utf8_get_char(at)) ? g_utf8_get_char(at)
                                                                                              : ' ',
            self->title + length);
    self->title[length] = '\0';
    g_strstrip(self->title);
}

bool sx_figure_check(const SxFigure *self, GError **error)
{
    enum { MOST_SHRINKING = 4 }; /* of the longest side */
    const double longest = fmax(self->width, self->height);
    if (!(round(longest * self->scale) <= SX_MAX_IMAGE_SIDE))
        return sx_fail(error, _("a figure can be at most %d pixels on a side"), SX_MAX_IMAGE_SIDE);
    if (!(fmin(self->width, self->height) >= SX_MIN_FIGURE_SIDE && self->scale >= 0.05 &&
          longest <= MOST_SHRINKING * SX_MAX_IMAGE_SIDE))
        return sx_fail(error, _("the figure is too small for its labels: enlarge it, or lower its resolution"));
    return true;
}
