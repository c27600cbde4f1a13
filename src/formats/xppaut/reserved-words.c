#include "formats/xppaut/reserved-words.h"

#include "base/error.h"

static const SxOdeWord words[] = {
    {"sin", 1, "sin"},
    {"cos", 1, "cos"},
    {"tan", 1, "tan"},
    {"asin", 1, "asin"},
    {"acos", 1, "acos"},
    {"atan", 1, "atan"},
    {"atan2", 2, "atan2"},
    {"sinh", 1, "sinh"},
    {"cosh", 1, "cosh"},
    {"tanh", 1, "tanh"},
    {"exp", 1, "exp"},
    {"ln", 1, "ln"},
    {"log", 1, "log"},
    {"log10", 1, "log10"},
    {"sqrt", 1, "sqrt"},
    {"abs", 1, "abs"},
    {"sign", 1, "sign"},
    {"heav", 1, "heav"},
    {"flr", 1, "floor"},
    {"mod", 2, "mod"},
    {"max", 2, "max"},
    {"min", 2, "min"},
    {"erf", 1, "erf"},
    {"erfc", 1, "erfc"},
    {"t"},
    {"pi"},
    {"if"},
    {"then"},
    {"else"},
    {"not"},
    {"delay"},
    {"of"},
    {"ran", .feature = SX_ODE_RANDOM},
    {"normal", .feature = SX_ODE_RANDOM},
    {"poisson", .feature = SX_ODE_RANDOM},
    {"sum"},
    {"shift"},
    {"ishift", .feature = SX_ODE_NETWORKS},
    {"del_shft", .feature = SX_ODE_NETWORKS},
    {"hom_bcs", .feature = SX_ODE_BOUNDARIES},
    {"besselj", .feature = SX_ODE_SPECIAL_FUNCTIONS},
    {"bessely", .feature = SX_ODE_SPECIAL_FUNCTIONS},
    {"besseli", .feature = SX_ODE_SPECIAL_FUNCTIONS},
    {"lgamma", .feature = SX_ODE_SPECIAL_FUNCTIONS},
};

const SxOdeWord *sx_ode_word_find(const char *name)
{
    for (size_t i = 0; i < G_N_ELEMENTS(words); i++)
        if (g_ascii_strcasecmp(words[i].name, name) == 0)
            return &words[i];
    return NULL;
}

const char *sx_ode_word_for(const char *own)
{
    for (size_t i = 0; own && i < G_N_ELEMENTS(words); i++)
        if (g_strcmp0(words[i].own, own) == 0)
            return words[i].name;
    return NULL;
}

const char *sx_ode_feature_name(SxOdeFeature feature)
{
    static const char *const names[] = {
        [SX_ODE_RANDOM] = N_("random numbers and Markov chains"),
        [SX_ODE_CURVED_NOISE] = N_("noise other than a term of an equation"),
        [SX_ODE_OTHER_EVENTS] = N_("events other than jumps of variables at a crossing"),
        [SX_ODE_TABLES] = N_("tables"),
        [SX_ODE_NETWORKS] = N_("networks and indices that vary"),
        [SX_ODE_OTHER_MAPS] = N_("maps that have delays or hold in some sets only"),
        [SX_ODE_INTEGRALS] = N_("integral equations"),
        [SX_ODE_BOUNDARIES] = N_("boundary problems"),
        [SX_ODE_ALGEBRAIC] = N_("algebraic equations"),
        [SX_ODE_OTHER_FILES] = N_("parts in other files"),
        [SX_ODE_SPECIAL_FUNCTIONS] = N_("Bessel and gamma functions"),
        [SX_ODE_OTHER_TIMES] = N_("time that runs backwards or starts anew"),
    };
    return _(names[feature]);
}
