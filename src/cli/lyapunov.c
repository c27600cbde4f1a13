#include "analysis/chaos/lyapunov.h"

#include "cli/command.h"
#include "cli/output.h"
#include "cli/values.h"
#include "portrait/wording.h"

#include <glib/gi18n.h>

enum { USUAL_STEPS = 200000, FEWEST_STEPS = 1000, MOST_STEPS = 1000000000 };

static char *steps_option;

static const GOptionEntry options[] = {
    SX_FROM_OPTION,
    SX_OPTION("steps", &steps_option, N_("How many steps to measure over; more give smaller errors"), "N"),
    G_OPTION_ENTRY_NULL,
};

static void print_json(const SxLyapunov *spectrum, SxMotionKind motion, const SxModel *model)
{
    g_autoptr(JsonBuilder) json = sx_json_new(model);
    sx_json_numbers(json, "exponents", spectrum->exponents, spectrum->count);
    sx_json_numbers(json, "errors", spectrum->errors, spectrum->count);
    sx_json_number(json, "time", spectrum->time);
    sx_json_bool(json, "chaotic", motion == SX_MOTION_CHAOTIC);
    sx_json_doubts(json, 0);
    sx_json_print(json, true);
}

static bool find_exponents(SxInvocation *invocation, GError **error)
{
    const SxFlow *flow = &invocation->flow;
    int steps = sx_flow_budget(flow, USUAL_STEPS);
    if (!sx_parse_whole("--steps", steps_option, FEWEST_STEPS, MOST_STEPS, &steps, error))
        return false;
    double start[SX_MAX_VARIABLES];
    if (!sx_invocation_start(invocation, start, error))
        return false;
    const SxLyapunov spectrum = sx_lyapunov_find(flow, start, steps, false);
    g_autofree char *why = sx_stop_describe(spectrum.stop, flow->system);
    if (spectrum.stop.reason != SX_STOP_NONE)
        return sx_fail(error, _("there are no exponents, since the orbit %s"), why);
    if (spectrum.count == 0)
        return sx_fail(error, _("with a delay, exponents cannot be found across jumps, nor if the delay is very long"));
    const SxMotionKind motion = sx_lyapunov_verdict(&spectrum, flow);
    if (sx_chance_applies(invocation->document->chance, flow->system->model))
        sx_warn("%s", _("These are the exponents of the equations, without chance."));
    if (invocation->json) {
        print_json(&spectrum, motion, flow->system->model);
        return true;
    }
    for (int k = 0; k < spectrum.count; k++) {
        g_autofree char *title = sx_exponent_title(spectrum.exponents[k], spectrum.errors[k]);
        sx_print("%s\n", title);
    }
    if (motion == SX_MOTION_CHAOTIC)
        sx_print("%s\n", _("The orbit is chaotic."));
    return true;
}

const SxCommand sx_lyapunov_command = {"lyapunov",
                                       N_("Measure the Lyapunov exponents of one orbit"),
                                       N_("Example:\n  separatrix-cli lyapunov lorenz --from x=1,y=1,z=1"),
                                       true,
                                       options,
                                       find_exponents};
