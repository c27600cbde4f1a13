#include "language/layers.h"

static const struct {
    const char *name, *title;
} layers_table[SX_LAYER_COUNT] = {
    {"basins", N_("Basins")},
    {"field", N_("Vector field")},
    {"nullclines", N_("Nullclines")},
    {"equilibria", N_("Equilibria")},
    {"separatrices", N_("Separatrices")},
    {"cycles", N_("Cycles")},
    {"orbits", N_("Orbits")},
    {"legend", N_("Legend")},
    {"streamlines", N_("Streamlines")},
    {"signs", N_("Sign regions")},
    {"eigenvectors", N_("Eigenvectors")},
    {"convergence", N_("Time to converge")},
    {"levels", N_("Level curves")},
    {"surfaces", N_("Nullcline sheets")},
    {"section", N_("Stroboscopic section")},
    {"polar", N_("Polar coordinates")},
    {"annotations", N_("Annotations")},
    {"nullcline-arrows", N_("Arrows on nullclines")},
    {"colours", N_("A colour for each orbit")},
    {"all-series", N_("All orbits")},
    {"means", N_("Means")},
    {"dates", N_("Dates of the observations")},
    {"equal-scales", N_("Equal scales")},
    {"thorough", N_("Take more time")},
};

const char *sx_layer_name(int i)
{
    return layers_table[i].name;
}

const char *sx_layer_title(int i)
{
    return _(layers_table[i].title);
}

static bool fail_unknown(const char *name, GError **error)
{
    g_autoptr(GString) known = g_string_new(NULL);
    for (int i = 0; i < SX_LAYER_COUNT; i++)
        g_string_append_printf(known, "%s%s", i ? ", " : "", layers_table[i].name);
    return sx_fail(error, _("there is no layer “%s”; the layers are %s"), name, known->str);
}

bool sx_layers_switch(SxLayers *layers, const char *list, bool on, GError **error)
{
    g_auto(GStrv) names = g_strsplit(list, ",", -1);
    for (char **name = names; *name; name++) {
        int i = 0;
        while (i < SX_LAYER_COUNT && strcmp(layers_table[i].name, g_strstrip(*name)) != 0)
            i++;
        if (i == SX_LAYER_COUNT)
            return fail_unknown(*name, error);
        *layers = on ? *layers | (1U << i) : *layers & ~(1U << i);
    }
    return true;
}
