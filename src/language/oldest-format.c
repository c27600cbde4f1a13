#include "language/oldest-format.h"

#include "language/references.h"
#include "language/settings.h"

/* On bytes, since GLib would check the whole text's UTF-8 anew for each match. */
#define BY_LINES (G_REGEX_MULTILINE | G_REGEX_RAW | G_REGEX_NEWLINE_LF)

static bool has_new_formula(const SxModel *model, const char *text)
{
    g_autoptr(GRegex) formulas = g_regex_new("^\\h*(?:saved\\h+)?(?:level|graph)\\h*:(.*)", BY_LINES, 0, NULL);
    g_autoptr(GMatchInfo) match = NULL;
    for (g_regex_match(formulas, text, 0, &match); g_match_info_matches(match); g_match_info_next(match, NULL)) {
        g_autofree char *list = g_match_info_fetch(match, 1);
        g_auto(GStrv) parts = sx_settings_split(list);
        for (char **part = parts; *part; part++)
            if (sx_model_formula_is_new(model, *part))
                return true;
    }
    return false;
}

static bool has_helper_as_axis(const SxModel *model, const char *text)
{
    g_autoptr(GRegex) lines = g_regex_new("^\\h*(?:saved\\h+)?axes\\h*:(.*)", BY_LINES, 0, NULL);
    g_autoptr(GMatchInfo) match = NULL;
    for (g_regex_match(lines, text, 0, &match); g_match_info_matches(match); g_match_info_next(match, NULL)) {
        g_autofree char *list = g_match_info_fetch(match, 1);
        int axes[3];
        if (!sx_model_read_axes(model, g_strstrip(list), axes, NULL))
            return true;
    }
    return false;
}

static bool needs_format_5(const SxModel *model, const char *formulas)
{
    static const char lines[] =
        "^\\h*(saved\\h+)?((draw|erase|panels|compare|columns)\\h*:|(figure|show|hide)\\h*:.*\\b"
        "(periods|annotations|nullcline-arrows|colours|all-series|means|dates|equal-scales)\\b)";
    return model->figures->len > 0 || g_regex_match_simple(lines, formulas, BY_LINES, 0) ||
           has_helper_as_axis(model, formulas);
}

int sx_oldest_format(const SxModel *model, const char *text)
{
    static const char prose[] = "^\\h*(title|note|label\\h[^:\\n]*|saved (draft|figure title|data)|data)\\h*:.*|#.*";
    g_autoptr(GRegex) without_formulas = g_regex_new(prose, BY_LINES, 0, NULL);
    g_autofree char *formulas = g_regex_replace_literal(without_formulas, text, -1, 0, "", 0, NULL);
    if (g_regex_match_simple("^\\h*(saved\\h+)?(show|hide)\\h*:.*\\bthorough\\b", formulas, BY_LINES, 0))
        return 6;
    if (needs_format_5(model, formulas))
        return 5;
    const bool uses_erfc =
        !sx_scope_find(model->scope, "erfc") && g_regex_match_simple("(?<![a-zA-Z_])erfc\\h*[(\\[]", formulas, 0, 0);
    static const char new_lines[] =
        "^\\h*(saved\\h+)?((upright|vary window|time from)\\h*:|view\\h*:\\h*time|(orbits|frozen)\\h*:.*\\bt =)";
    static const char newest_lines[] = "^\\h*(saved\\h+)?((section|individuals|runs|seed)\\h*:|"
                                       "(view|figure|show|hide)\\h*:.*\\b(section|maxima|polar)\\b)";
    if (model->is_map || model->rule_count > 0 || model->period != SX_NO_NODE || sx_model_count_angles(model) > 0 ||
        g_regex_match_simple(newest_lines, formulas, BY_LINES, 0))
        return 4;
    if (model->is_new || has_new_formula(model, formulas) || g_regex_match_simple(new_lines, formulas, BY_LINES, 0))
        return 3;
    return uses_erfc ? 2 : 1;
}
