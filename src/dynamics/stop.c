#include "dynamics/stop.h"

#include "base/number.h"

char *sx_stop_describe(SxStop stop, const SxSystem *system)
{
    g_autofree char *time = g_strconcat(system->model->scope->time, " = ", sx_number_pretty(stop.time, 6).text, NULL);
    const char *name = system->model->variables[stop.variable].name;
    /* Translators: the last %s of each phrase is a time, such as “t = 1”. */
    switch (stop.reason) {
    case SX_STOP_EQUILIBRIUM: return g_strdup(_("reached an equilibrium"));
    case SX_STOP_CLOSED: return g_strdup(_("closed"));
    case SX_STOP_CYCLE: return g_strdup(_("reached a limit cycle"));
    case SX_STOP_OSCILLATION: return g_strdup(_("settled into an oscillation"));
    case SX_STOP_UNBOUNDED: return g_strdup(_("grew without bound"));
    case SX_STOP_CHATTER: return g_strdup_printf(_("switched too fast to follow at %s"), time);
    case SX_STOP_PILE_UP: return g_strdup_printf(_("ended where its events pile up, at %s"), time);
    case SX_STOP_ROUNDING: return g_strdup_printf(_("passed too near a saddle to be followed beyond %s"), time);
    case SX_STOP_LEFT_VIEW: return g_strdup(_("left the view"));
    case SX_STOP_BLOW_UP: return g_strdup_printf(_("blew up at %s"), time);
    case SX_STOP_OVERFLOW: return g_strdup_printf(_("grew too large to compute at %s"), time);
    case SX_STOP_DOMAIN: return g_strdup_printf(_("left the domain of the equation for %s at %s"), name, time);
    case SX_STOP_BUDGET: return g_strdup_printf(_("ran out of steps at %s"), time);
    case SX_STOP_CANCELLED: return g_strdup(_("was cancelled"));
    default: return g_strdup_printf(_("ran until %s"), time);
    }
}
