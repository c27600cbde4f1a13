"""Branches of cycles, and curves in two parameters.

Values marked AUTO are from auto-07p 0.9.2 with 150 intervals and tolerances of 1e-9. The others are closed forms.
"""
from cmath import exp
from math import hypot, pi, sqrt, tau

from harness import cli, close, main, only, query, rows
from models import ask, doubted, model, near

SQUARE = 'x in [-2, 2];y in [-2, 2]'
LORENZ = "x' = 10(y - x);y' = x(r - z) - y;z' = x y - 8z/3;r = 20;x in [-20, 20];y in [-25, 25];z in [0, 40]"
ROSSLER = "x' = -y - z;y' = x + a y;z' = b + z(x - 4);a = 0.3;b = 2;x in [-6, 8];y in [-8, 5];z in [0, 8]"
FOOD_CHAIN = ("x' = x(1 - x) - 5x y/(1 + b x);y' = 5x y/(1 + b x) - 0.1y z/(1 + 2y) - 0.4y;"
              "z' = 0.1y z/(1 + 2y) - 0.01z;b = 2;x in [0, 1.1];y in [0, 0.6];z in [0, 16]")


def radial(growth, parameters, turning='1'):
    """r' = r growth(s), where s is the square of r."""
    return f"x' = g x - w y;y' = w x + g y;g = {growth};w = {turning};s = x^2 + y^2;{parameters};{SQUARE}"


def diagram(text, vary):
    return ask('bifurcate', text, '--vary', vary)


def values(result, kind):
    return [point['value'] for point in result['points'] if point['kind'] == kind]


def cycle_branches(result):
    return [branch['samples'] for branch in result['branches'] if branch['kind'] == 'cycle']


def multipliers(cycle):
    return [complex(*pair) for pair in cycle['multipliers']]


def test_canards_join_both_hopf_points_of_fitzhugh_nagumo():
    result = query('bifurcate', 'fitzhugh-nagumo', '--vary', 'I=0:2')
    assert near(values(result, 'hopf'), [0.33128134, 1.41871866], 1e-7)  # AUTO
    assert near(values(result, 'cycle-fold'), [1.75 - 1.42582148, 1.42582148], 1e-6)  # AUTO, and the symmetry
    branch, = cycle_branches(result)
    assert near(sorted([branch[0]['value'], branch[-1]['value']]), values(result, 'hopf'), 1e-9)
    assert all(near(a['max'] + a['min'], b['max'] + b['min'], 0.4) for a, b in zip(branch, branch[1:]))
    assert len(result['points']) == 4 and not result['doubts']


def test_holling_tanner_from_hopf_to_loop():
    result = query('bifurcate', 'holling-tanner-b', '--vary', 'Q')
    found = values(result, 'cycle-fold') + values(result, 'hopf') + values(result, 'homoclinic')
    assert near(found, [0.48158817, 0.48220391, 0.48364787], 2e-7)  # AUTO
    assert close(only(result['points'], lambda p: p['kind'] == 'cycle-fold')['period'], 229.23238, 1e-4)


def test_doublings_of_rossler_are_followed():
    result = diagram(ROSSLER, 'a=0.1:0.38')
    assert near(values(result, 'hopf'), [0.12496748234], 1e-9)  # from NumPy's eigenvalues; the rest is AUTO's
    doublings = [p for p in result['points'] if p['kind'] == 'period-doubling']
    assert near([p['value'] for p in doublings], [0.33485662, 0.37475796], 2e-6)
    assert near([p['period'] for p in doublings], [6.1799340, 12.412675], 1e-4)
    assert sorted(round(branch[-1]['period'] / 6.2) for branch in cycle_branches(result)) == [1, 2, 4]


def test_food_chain():
    result = diagram(FOOD_CHAIN, 'b=2:2.35')
    assert near(values(result, 'hopf') + values(result, 'period-doubling'), [2.1137865, 2.2908832], 3e-6)  # AUTO


def test_saddle_cycles_of_lorenz_end_in_a_loop():
    result = diagram(LORENZ, 'r=10:30')
    assert near(values(result, 'homoclinic'), [13.926557], 1e-5)  # AUTO
    branches = cycle_branches(result)
    assert len(branches) == 2 and all(s['stability'] == 'unstable' for branch in branches for s in branch)
    cycles = ask('analyze', LORENZ)['cycles']
    assert len(cycles) == 2
    for cycle in cycles:
        large, small = multipliers(cycle)
        assert abs(large) > 1 > abs(small) and close(large * small, exp(-41 / 3 * cycle['period']), 1e-4)


def test_torus():
    text = radial('1 - s', 'a = 0;u in [-1, 1];v in [-1, 1]')
    text += ";u' = h u - 0.3v;v' = 0.3u + h v;h = a - s/2 - u^2 - v^2"
    result = diagram(text, 'a=0.2:0.8')
    assert near(values(result, 'torus'), [0.5], 1e-6)
    for sample in only(cycle_branches(result), lambda branch: branch[0]['max'][0] > 0.9):
        leading = max(multipliers(sample), key=lambda value: (round(abs(value), 6), value.imag))
        assert abs(leading - exp(tau * (sample['value'] - 0.5 + 0.3j))) < 1e-4


def test_an_island_of_cycles_closes():
    result = diagram(radial('0.09 - (s - 1)^2 - a^2', 'a = 0'), 'a=-0.5:0.5')
    assert near(values(result, 'cycle-fold'), [-0.3, 0.3], 1e-6) and len(cycle_branches(result)) == 1


def test_end_at_a_fold_on_the_cycle():
    result = diagram(radial('1 - s', 'a = 1.5', 'a - y'), 'a=0.5:2')
    fold = only(result['points'], lambda p: p['kind'] == 'fold' and p['on_cycle'])
    assert close(fold['value'], 1, 1e-7) and not values(result, 'homoclinic')
    assert all(close(s['period'], tau / sqrt(s['value'] ** 2 - 1), 1e-3)
               for s in cycle_branches(result)[0] if s['value'] > 1.01)


def test_heteroclinic_end():
    # The cycle is the level a of the energy, and meets both saddles at 1/4.
    result = diagram(f"x' = y;y' = -x + x^3 - y(y^2/2 + x^2/2 - x^4/4 - a);a = 0.1;{SQUARE}", 'a=-0.1:0.4')
    assert near(values(result, 'heteroclinic'), [0.25], 1e-6) and not values(result, 'homoclinic')


def test_hutchinson_agrees_with_its_orbits():
    branch, = cycle_branches(query('bifurcate', 'hutchinson', '--vary', 'tau'))
    assert close(branch[0]['value'], pi / 2, 1e-8) and close(branch[0]['period'], tau, 1e-7)
    assert branch[-1]['value'] >= 3 and all(sample['stability'] == 'stable' for sample in branch)
    sample = min(branch, key=lambda s: abs(s['value'] - 2))
    orbit = rows(cli('run', 'hutchinson', '--set', f'tau={sample["value"]!r}', '--until', 200, '--step', 0.01))
    late = [x for t, x in orbit if t > 150]
    assert near([min(late), max(late)], sample['min'] + sample['max'], 1e-3)


def test_unstable_cycle_with_a_delay():
    # The slow cycle of x' = -k x(t - 1) f(x) has the period 4 for any even f (Kaplan and Yorke, 1974).
    cycle, = ask('analyze', "x' = -1.4x(t - 1)(1 + x(t - 1)^2);x in [-1, 1]")['cycles']
    assert cycle['stability'] == 'unstable' and close(cycle['period'], 4, 1e-5) and abs(multipliers(cycle)[0]) > 1


def test_deep_cycles_get_no_false_marks():
    for span in '1:5', '3:4.4':
        result = query('bifurcate', 'delay-both', '--vary', f'tau={span}')
        assert {point['kind'] for point in result['points']} <= {'hopf'} and 'bifurcations' in doubted(result)
        both = [sample for branch in cycle_branches(result) for sample in branch if sample['max'][1] > 0]
        assert both and all(sample['stability'] != 'unstable' for sample in both)


def test_doubling_with_a_delay_agrees_with_orbits():
    first = values(query('bifurcate', 'delay-both', '--vary', 'tau=6.5:8.5'), 'period-doubling')[0]
    for shift, laps in (-0.1, 1), (0.1, 2):
        orbit = rows(cli('run', 'delay-both', '--set', f'tau={first + shift}', '--from', 'x=0.17,y=0.17',
                         '--until', 6000, '--step', 0.05))
        late = [x for t, x, y in orbit if t > 5900]
        peaks = [b for a, b, c in zip(late, late[1:], late[2:]) if a < b >= c]
        assert (max(peaks) - min(peaks) > 0.01) == (laps == 2), peaks


def test_switches_fall_back_on_sampling_and_say_so():
    result = diagram(f"x' = y;y' = -x - 0.5y + a sign(y);a = 0.3;{SQUARE}", 'a=0.1:0.5')
    assert cycle_branches(result) and any('sampled' in doubt['text'] for doubt in result['doubts'])


def test_close_triple_and_semi_stable_cycle():
    cycles = ask('analyze', radial('-(s - 1)(s - 1.02)(s - 1.04)', 'a = 0'))['cycles']
    cycles.sort(key=lambda cycle: cycle['max'][0])
    assert near([cycle['max'][0] ** 2 for cycle in cycles], [1, 1.02, 1.04], 1e-4)
    assert [cycle['stability'] for cycle in cycles] == ['stable', 'unstable', 'stable']
    cycle, = ask('analyze', radial('(s - 1)^2', 'a = 0'))['cycles']
    assert (cycle['stability'], cycle['detail']) == ('undecided', 'semi-stable') and close(cycle['max'][0], 1, 1e-3)


def bent_rings(strength, squares, bend):
    """Circles with these squared radii in (u, v), where v is y less a parabola."""
    growth = ''.join(f'({square} - s)/({square} + s)*' for square in squares)
    return (f"x' = p;y' = q + 2*{bend}*x*p;v = y - {bend}*x^2;s = x^2 + v^2;g = {growth}({strength});"
            "p = g x - v;q = g v + x")


def test_close_triple_among_strong_drifts():
    for strength, squares, window in (-3.4, [0.064, 0.07, 0.077], 0.42), (21, [0.22, 0.52, 1, 1.07, 1.14], 2):
        text = bent_rings(strength, squares, 0.8) + f';x in [-{window}, {window}];y in [-{window}, {window}]'
        assert near(sorted(cycle['max'][0] for cycle in ask('analyze', text)['cycles']), [*map(sqrt, squares)], 1e-5)


def test_a_thin_growing_spiral_is_no_cycle():
    text = bent_rings(-0.04, [0.2, 0.7, 1.1], 3) + ';x in [-2, 2];y in [-2, 6]'
    assert [cycle['stability'] for cycle in ask('analyze', text)['cycles']] == ['unstable', 'stable', 'unstable']


def test_a_fold_of_cycles_keeps_its_name_wherever_the_steps_land():
    for shift in range(12):
        result = diagram(radial('m/4 + 0.13s - s^2/4', 'm = 0'), f'm={-0.46 + shift / 997}:0.23')
        assert [point['kind'] for point in result['points']] == ['cycle-fold', 'hopf']
        assert close(result['points'][0]['value'], -0.26**2, 1e-5)


def test_nothing_is_marked_at_the_end_of_a_range():
    result = query('bifurcate', 'van-der-pol', '--vary', 'mu=0:6')
    assert result['points'] == []
    assert all(s['stability'] == 'stable' for s in cycle_branches(result)[0] if s['value'] > 1e-4)


def test_two_zero_eigenvalues():
    assert near(values(diagram(f"x' = y;y' = a x - x^3;a = 1;{SQUARE}", 'a=-1:2'), 'pitchfork'), [0], 1e-6)
    assert near(values(diagram(f"x' = y;y' = a - x^2;a = 1;{SQUARE}", 'a=-1:2'), 'fold'), [0], 1e-6)
    line = query('bifurcate', 'fishing', '--vary', 'mu', '--set', 'a=0.687')
    assert {point['kind'] for point in line['points']} == {'unnamed'}


def test_node_turns_into_focus():
    spirals = diagram(f"x' = y;y' = -x - c y;c = 1;{SQUARE}", 'c=0.5:3')['spirals']
    assert near([spiral['value'] for spiral in spirals], [2], 1e-6)


def test_a_degenerate_branch_has_the_verdict_of_analyze():
    result = diagram(f"x' = a x^3 - y^3;y' = x^3 + a y^3;a = 1;{SQUARE}", 'a=-1:0.7')
    samples = only(result['branches'], lambda branch: branch['kind'] == 'equilibrium')['samples']
    assert all(s['stability'] == ('stable' if s['value'] < 0 else 'unstable')
               for s in samples if 0.02 < abs(s['value']) and -1 < s['value'] < 0.7)
    assert near(values(result, 'unnamed'), [0], 1e-3)


def regimes(text, first, second):
    return query('map', model(text) if '=' in text else text, '--vary', first, '--vary', second)


def curves(result, kind):
    return [curve['samples'] for curve in result['curves'] if curve['kind'] == kind]


def meetings(result, kind):
    return [value for point in result['points'] if point['kind'] == kind for value in point['values']]


def test_cusp():
    result = regimes("x' = a + b x - x^3;a = 0;b = 1;x in [-2, 2]", 'a=-1:1', 'b=-0.5:1.5')
    fold, = curves(result, 'fold')
    assert all(abs(27 * a * a - 4 * b ** 3) < 1e-6 for a, b in fold) and near(meetings(result, 'cusp'), [0, 0], 1e-5)


def test_bautin_and_its_thin_regime():
    result = regimes(radial('a + b s - s^2', 'a = 0;b = 0'), 'a=-1:1', 'b=-0.3:0.4')
    fold, = curves(result, 'cycle-fold')
    assert all(abs(a + b * b / 4) < 1e-4 for a, b in fold) and max(b for a, b in fold) >= 0.4
    assert near(meetings(result, 'bautin'), [0, 0], 1e-6)
    thin = only(result['regimes'], lambda regime: regime['title'] == '1 steady state or 1 cycle')
    assert 0 < thin['fraction'] < 0.01


def test_bogdanov_takens():
    result = regimes(f"x' = y;y' = a + b x + x^2 - x y;a = 0;b = 0;{SQUARE}", 'a=-0.3:0.3', 'b=-0.8:0.4')
    assert near(meetings(result, 'bogdanov-takens'), [0, 0], 1e-6)
    assert all(abs(a - b * b / 4) < 1e-7 for a, b in curves(result, 'fold')[0])
    assert all(abs(a) < 1e-7 for a, b in curves(result, 'hopf')[0])
    loop, = curves(result, 'homoclinic')
    close_by = [(a, b) for a, b in loop if -0.2 < b < -0.03]
    assert close_by and all(close(a, -6 / 25 * b * b, 0.05) for a, b in close_by)  # Melnikov's first term
    assert min(hypot(a, b) for a, b in loop) < 1e-6 and not result['doubts']


def test_each_homoclinic_curve_of_the_lessons_is_whole():
    for name, second in ('holling-tanner-c', 'S'), ('holling-tanner-d', 'S'), ('holling-tanner-e', 'B'):
        result = regimes(name, 'Q', second)
        assert len(curves(result, 'homoclinic')) == 1 and not result['doubts'], name


def test_a_thin_sector_of_extinction_counts():
    result = regimes('holling-tanner-e', 'Q=0.05:0.25', 'B=0.3:1')
    side = len(result['labels'])
    for row in result['labels']:
        for column, label in enumerate(row):
            predation = 0.05 + 0.2 * column / (side - 1)
            dies = 'extinction' in result['regimes'][label]['title']
            assert abs(predation - 0.1) < 0.003 or dies == (predation > 0.1)


def test_curve_of_doublings():
    result = regimes(ROSSLER, 'a=0.25:0.36', 'b=1.5:2.5')
    crossings = [a + (c - a) * (2 - b) / (d - b) for curve in curves(result, 'period-doubling')
                 for (a, b), (c, d) in zip(curve, curve[1:]) if (b < 2) != (d < 2)]
    assert near(crossings, [0.33485662], 5e-5)  # AUTO


def test_hopf_curve_with_a_delay():
    hopf, = curves(regimes('hutchinson', 'tau', 'r'), 'hopf')
    assert len(hopf) > 20 and all(close(lag * rate, pi / 2, 1e-7) for lag, rate in hopf)


def test_a_centre_on_a_curve_is_no_regime():
    assert all(regime['title'] != 'closed orbits' or regime['fraction'] < 0.001
               for regime in regimes('linear', 'a', 'd')['regimes'])


main(globals())
