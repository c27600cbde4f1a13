"""Maps, periodic forcing and angles, against values that can be worked out by hand."""
from math import acos, exp, pi, sin, sqrt

from harness import cli, close, main, only
from models import ask, at, end_of, model, near


def stable_periods(text, *options):
    return sorted(c['period'] for c in ask('analyze', text, *options)['cycles'] if c['stability'] == 'stable')


def changes(text, vary):
    return [(point['kind'], point['value']) for point in ask('bifurcate', text, '--vary', vary)['points']]


def test_every_spelling_of_a_map_is_the_same():
    for equation in ['x(n+1) = 2x(n) + 1', 'x_{n+1} = 2x_n + 1', 'x[t+1] = 2x[t] + 1', 'xₙ₊₁ = 2xₙ + 1',
                     'x(k) = 2x(k-1) + 1', 'x(n+1) = 2x + 1']:
        assert end_of(equation + ';x(0) = 1', 4) == [31], equation


def test_earlier_steps_and_the_index_can_be_used():
    assert end_of('F(n+1) = F(n) + F(n-1);F(0) = 1', 10)[0] == 144
    assert end_of('x(n+1) = x(n) + n;x(0) = 0', 10) == [45]
    assert end_of('x(n+1) = x(n) + 1;y(n+1) = x(n+1)^2;x(0) = 0', 3) == [3, 9]


def test_what_is_no_map_is_refused():
    for text, words in [("x(n+1) = x(n);y' = 1", 'derivative'), ('x(n+1) = x(n+2)', 'future'),
                        ('x(n+1) = x(n);when x > 1: x = 0', 'events'), ('x(n+1) = x(n);y(n+2) = y(n)', 'step')]:
        assert words in cli('run', model(text), status=1).stderr, text


def test_fixed_points_are_judged_by_their_multipliers():
    found = ask('analyze', 'x(n+1) = -0.9x(n);y(n+1) = -1.1y(n)')
    assert at(found['equilibria'], [0, 0])['type'] == 'saddle' and found['doubts'] == []


def test_the_delayed_logistic_map_loses_its_point_to_a_circle():
    text = 'x(n+1) = r x(n) (1 - x(n-1));r = 1.9 in [1.5, 2.2];x in [0, 1];x(0) = 0.3'
    assert close(only(changes(text, 'r'), lambda change: change[0] == 'torus')[1], 2, 1e-6)
    largest = max(ask('basins', text, '--set', 'r=2.1', '--size', '20x20')['attractors'], key=lambda a: a['fraction'])
    assert largest['detail'] == 'quasi-periodic'


def test_a_map_in_any_units_has_the_same_cycle():
    for size in 1e-6, 1, 1e9:
        (cycle,) = ask('analyze', f'N(t+1) = 3.2N(t)(1 - N(t)/{size});N in [0, {size}]')['cycles']
        assert cycle['period'] == 2 and close(cycle['multipliers'][0][0], 4 + 2 * 3.2 - 3.2 ** 2, 1e-7)


def test_an_allee_map_has_two_basins():
    attractors = ask('basins', 'x(n+1) = 2.5x(n)^2/(1 + x(n)^2);x in [0, 4]', '--size', '400x1')['attractors']
    assert close(at(attractors, [0])['fraction'], 0.5 / 4, 0.02)
    assert close(at(attractors, [2])['fraction'], 3.5 / 4, 0.02)


def test_an_epidemic_ends_on_a_line_of_fixed_points():
    found = ask('basins', 'S(t+1) = S - S I/2;I(t+1) = 0.8I + S I/2;S in [0, 1];I in [0, 0.4]', '--size', '20x20')
    assert [attractor['fraction'] for attractor in found['attractors']] == [1]


def test_a_line_of_fixed_points_is_no_pitchfork():
    assert [kind for kind, _ in changes('x(n+1) = (a + 0.13)x(n);a = 0.5 in [0, 1.7]', 'a')] == ['unnamed']


def test_the_periodic_solution_of_a_forced_line():
    for omega in 1, 2 * pi, 0.03:
        (cycle,) = ask('analyze', f"x' = -x + cos({omega}t)")['cycles']
        assert close(cycle['period'], 2 * pi / omega, 1e-9) and close(cycle['max'][0], 1 / sqrt(1 + omega ** 2), 1e-4)


def test_two_seasons_have_their_common_period():
    assert near(stable_periods("x' = -x + sin(2pi t/2) + cos(2pi t/3)"), [6], 1e-9)
    assert near(stable_periods("x' = -x + (mod(t, 5) < 1)"), [5], 1e-9)
    assert 'contain t' in cli('analyze', model("x' = -x + sin(t) + sin(sqrt(2) t)"), status=1).stderr


def test_an_absolute_value_halves_the_period():
    assert near(stable_periods("x' = -x + abs(sin(pi t/7))"), [7], 1e-9)


def test_a_threshold_that_repels_strongly_is_found():
    for rate in 0.05, 0.3:
        found = ask('analyze', f"N' = {rate}N(N/200 - 1)(1 - N/1000) - 0.005(1 + sin(2pi t/365))N;N in [0, 1200]")
        cycles = sorted(found['cycles'], key=lambda cycle: cycle['mean'])
        assert [cycle['stability'] for cycle in cycles] == ['stable', 'unstable', 'stable'] and found['doubts'] == []
        assert 200 < cycles[1]['min'][0] < cycles[1]['max'][0] < 260 and cycles[1]['multipliers'][0][0] > 1e6


def test_extinction_is_a_periodic_solution():
    cycles = ask('analyze', "N' = if(mod(t, 12) < 4, 0.6, -0.2)N - N^2/1000;N in [0, 600]")['cycles']
    assert close(at(cycles, [0])['multipliers'][0][0], exp(0.8), 1e-5)


def test_parametric_resonance_doubles_the_period():
    text = "x' = y;y' = -(1 + a cos(2t))x - 0.1y - x^3;a = 0.4 in [0, 0.5];x in [-1.5, 1.5];y in [-1.5, 1.5]"
    assert near(stable_periods(text), [2 * pi], 1e-9)
    assert close(only(changes(text, 'a'), lambda change: change[0] == 'period-doubling')[1], 0.2, 0.01)


def test_nullclines_are_taken_at_a_time():
    for time in 0, 1:
        (line,) = ask('nullclines', "x' = sin(t) - x;y' = -y", '--at', f't={time}')['nullclines']['x']
        assert all(abs(x - sin(time)) < 1e-9 for x, _ in line)


def test_an_equilibrium_on_the_seam_is_counted_once():
    found = ask('analyze', "a' = y;y' = -sin(a) - y/4;a in [-pi, pi] periodic")
    assert sorted(e['type'] for e in found['equilibria']) == ['focus', 'saddle'] and found['cycles'] == []


def test_a_rotation_is_a_cycle():
    text = "r' = r(1 - r);a' = 1 - 0.6cos(a);r in [0, 2];a in [0, 2pi] periodic"
    assert near(stable_periods(text), [2 * pi / 0.8], 1e-5)
    found = ask('analyze', "a' = 0.5 - cos(a);a in [0, 2pi] periodic")
    assert near(sorted(e['point'][0] for e in found['equilibria']), [acos(0.5), 2 * pi - acos(0.5)], 1e-9)


def test_a_variable_in_which_nothing_repeats_is_no_angle():
    assert '“a”' in cli('run', model("a' = 1 - a;a in [0, 2pi] periodic"), status=1).stderr


def test_a_circle_map_locks():
    text = 'a(n+1) = a(n) + 0.5 - 0.1sin(2pi a(n));a in [0, 1] periodic'
    assert stable_periods(text) == [2]


main(globals())
