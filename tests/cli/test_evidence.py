"""Every name has a positive test, and what has none is doubted."""
from math import exp, pi

from harness import cli, close, main, only, query
from models import ask, at, doubted, model

LORENZ = "x' = 10(y - x);y' = x(r - z) - y;z' = x y - 8z/3;x in [-80, 80];y in [-150, 150];z in [0, 450]"
MACKEY_GLASS = "x' = 0.2x(t - tau)/(1 + x(t - tau)^10) - 0.1x;x in [0.2, 1.5]"


def limit_cycles(answer):
    return [cycle for cycle in answer['cycles'] if cycle['stability'] in ('stable', 'unstable')]


def test_no_limit_cycles_where_orbits_are_neutral():
    for text in ["x' = y;y' = x - x^3", "x' = y;y' = -x - 100x^7", "x' = y;y' = -sign(x)",
                 "x' = x(1 - y);y' = y(x - 1);x in [0, 30];y in [0, 30]",
                 "x' = -y;y' = x;z' = -z", "x' = y z;y' = -2x z;z' = x y",
                 "x' = x(y - z);y' = y(z - x);z' = z(x - y);x in [0, 1];y in [0, 1];z in [0, 1]",
                 "x' = u;u' = -x;y' = v;v' = -4y", "x' = -(pi/2) x(t - 1)", "x' = -1.57 x(t - 1)"]:
        assert limit_cycles(ask('analyze', text)) == [], text
        assert all(a['kind'] != 'cycle' for a in ask('basins', text, '--size', '8x8')['attractors']), text


def test_conservative_needs_closed_orbits_that_keep_their_volume():
    assert ask('basins', "x' = y;y' = x - x^3", '--size', '8x8')['conservative']
    assert not ask('basins', "x' = -y;y' = x;z' = -z", '--size', '8x8')['conservative']


def test_a_stiff_relaxation_oscillator():
    # Dorodnitsyn's expansion of the period.
    for mu in [100, 1000]:
        text = f"x' = y;y' = {mu}(1 - x^2) y - x;x in [-3, 3];y in [-3, 3]"
        basins = ask('basins', text, '--size', '8x8')
        (cycle,) = basins['attractors']
        assert not basins['conservative'] and cycle['fraction'] == 1
        assert close(cycle['period'], 1.6137056 * mu + 7.01432 / mu ** (1 / 3), 1e-3)


def test_a_relaxation_oscillator_whose_jumps_take_a_millionth_of_its_period():
    basins = ask('basins', "x' = y;y' = 1e6 ((1 - x^2) y - x);x in [-3, 3];y in [-3, 3]", '--size', '4x4')
    (cycle,) = basins['attractors']
    assert cycle['fraction'] == 1 and not basins['doubts']
    assert close(cycle['period'], 1.6137056 + 7.01432e-4, 1e-4)


def test_multipliers_in_space():
    # In polar coordinates r' = a r(1 - r²), and z decays at the rate b whatever drives it.
    for a, b in [(0.05, 0.3), (1, 0.01)]:
        text = f"g = {a}(1 - x^2 - y^2);x' = x g - y;y' = y g + x;z' = x y - {b} z"
        (cycle,) = ask('analyze', text)['cycles']
        expected = sorted([exp(-4 * pi * a), exp(-2 * pi * b)], reverse=True)
        assert all(close(got[0], want, 1e-5) for got, want in zip(cycle['multipliers'], expected, strict=True))


def test_multipliers_obey_liouville():
    (cycle,) = ask('analyze', LORENZ + ';r = 350')['cycles']
    first, second = (complex(*multiplier) for multiplier in cycle['multipliers'])
    assert close(abs(first * second), exp(-41 / 3 * cycle['period']), 1e-5)


def test_a_doubled_cycle_is_periodic_and_chaos_is_not():
    (doubled,) = ask('basins', MACKEY_GLASS + ';tau = 15', '--size', '6x1')['attractors']
    assert doubled['kind'] == 'cycle' and 85 < doubled['period'] < 95
    assert 'chaotic' in cli('basins', model(MACKEY_GLASS + ';tau = 23'), '--size', '6x1').stdout
    assert 'chaotic' in cli('basins', model(LORENZ + ';r = 28'), '--size', '4x4').stdout


def test_a_cycle_too_deep_for_doubles_is_one_cycle():
    # Over a period each population's growth sums to zero, so the means are the equilibrium.
    found = query('analyze', 'delay-both', '--scenario', 4, '--range', 'x=0:1', '--range', 'y=0:1')
    small, deep = sorted(found['cycles'], key=lambda cycle: cycle['period'])
    assert close(small['period'], 6.57, 1e-3) and max(deep['min']) < 1e-300
    inner = only(found['equilibria'], lambda equilibrium: min(equilibrium['point']) > 0)
    for cycle in [small, deep]:
        assert all(close(mean, level, 1e-3) for mean, level in zip(cycle['mean'], inner['point']))


def test_a_loop_of_saddles_that_attracts_is_no_limit_cycle():
    # Round each loop, the saddles' rates of contraction have a larger product than their rates of expansion.
    square = "x' = x(1 - x)(0.85 + 0.3x - 2y);y' = y(1 - y)(2x - 1);x in [0, 1];y in [0, 1]"
    triangle = ("z = 1 - x - y;u = z - 1.5y;v = x - 1.5z;m = x u + y v + z(y - 1.5x);x' = x(u - m);y' = y(v - m);"
                "x in [0, 0.5];y in [0, 0.5]")
    for text in [square, triangle]:
        assert ask('analyze', text)['cycles'] == []
        assert 'chain of saddles   100%' in cli('basins', model(text), '--size', '10x10').stdout
    assert 'too near a saddle' in cli('run', model(square), '--until', 1000).stderr


def test_a_cycle_that_only_seems_near_a_saddle_beside_its_spikes():
    # The Oregonator of Hairer and Wanner, with the period from SciPy's Radau.
    text = ("x' = 77.27(y - x y + x - 8.375e-6 x^2);y' = (z - y - x y)/77.27;z' = 0.161(x - z);"
            "x in [0, 120000];y in [0, 2000];z in [0, 35000]")
    assert close(only(ask('analyze', text)['cycles'], lambda c: c['stability'] == 'stable')['period'], 302.858044, 1e-6)


def test_a_canard_is_no_homoclinic_orbit():
    text = "x' = (y - x^3/3 + x)/0.01;y' = a - x;a = 0.5;x in [-3, 3];y in [-2, 2]"
    points = ask('bifurcate', text, '--vary', 'a=0.9:1.1')['points']
    assert close(only(points, lambda point: point['kind'] == 'hopf')['value'], 1, 1e-9)
    assert all(point['kind'] != 'homoclinic' for point in points)


def test_a_true_homoclinic_orbit_keeps_its_name():
    # The curve y² = x² - 2x³/3 is invariant at m = 0.
    text = "H = y^2/2 - x^2/2 + x^3/3;x' = y;y' = x - x^2 - y(H - m);m = -0.1;x in [-1, 2];y in [-1, 1]"
    loop = only(ask('bifurcate', text, '--vary', 'm=-0.12:0.1')['points'], lambda point: point['kind'] == 'homoclinic')
    assert abs(loop['value']) < 1e-4 and at([loop], [0, 0], 1e-6)


def test_a_homoclinic_orbit_with_a_node_beside_its_saddle():
    points = query('bifurcate', 'holling-tanner-b', '--vary', 'Q')['points']
    assert close(only(points, lambda point: point['kind'] == 'homoclinic')['value'], 0.4836, 1e-4)


def test_a_bifurcation_at_zero_reads_zero():
    for rates in ["x' = m - x^2", "x' = m x - x^2", "x' = m x - x^3",
                  "x' = m x - y - x(x^2 + y^2);y' = x + m y - y(x^2 + y^2)"]:
        table = cli('bifurcate', model(rates + ';m = 0.3'), '--vary', 'm=-0.7:1.1').stdout
        assert table.splitlines()[1].split()[0] == '0', table


def test_a_threshold_of_invasion_is_transcritical_in_any_frame():
    measles = "S' = 0.02(5e6 (1 - p) - S) - 2.5e-4 S I;E' = 2.5e-4 S I - 45.62E;I' = 45.6E - 73.02I;p = 0.6"
    for top in [50, 5e3, 5e5]:
        text = f'{measles};S in [0, 5e6];E in [0, {top}];I in [0, {top}]'
        (point,) = ask('bifurcate', text, '--vary', 'p=0:0.99')['points']
        assert point['kind'] == 'transcritical' and close(point['value'], 1 - 45.62 * 73.02 / 45.6 / 1250, 1e-7), top
    (point,) = ask('bifurcate', "x' = m x + m x^2 - x^3;m = 1", '--vary', 'm=-1:1.3')['points']
    assert point['kind'] == 'pitchfork'


def test_a_change_of_stability_without_a_name_is_marked():
    diagram = ask('bifurcate', "x' = m x - x^3;y' = m y - y^3;m = -1", '--vary', 'm=-1:0.8')
    assert len(diagram['points']) == 1 and abs(diagram['points'][0]['value']) < 1e-6
    assert diagram['points'][0]['kind'] != 'unnamed' or 'bifurcations' in doubted(diagram)


def test_doubts_are_listed_and_printed():
    for command, options in [('analyze', []), ('basins', []), ('nullclines', []), ('infinity', []),
                             ('bifurcate', ['--vary', 'a1']), ('blowup', ['--at', 'x=0,y=0'])]:
        assert query(command, 'competition', *options)['doubts'] == [], command
    for arguments, topic in [(['analyze', 'sir'], 'equilibria'), (['analyze', 'lorenz'], 'cycles'),
                             (['bifurcate', 'sir', '--vary', 'beta'], 'bifurcations')]:
        answer, table = query(*arguments), cli(*arguments).stdout
        assert topic in doubted(answer) and all(doubt['text'] in table for doubt in answer['doubts'])


main(globals())
