"""Bifurcations, maps, infinity and blow-up against closed forms."""
import math

from harness import cli, close, main, only, query, write


def model(text):
    return write(text.replace(';', '\n'))


def bifurcations(text, vary):
    return [(p['kind'], round(p['value'], 4) + 0, p.get('criticality'))
            for p in query('bifurcate', model(text), '--vary', vary)['points']]


def test_normal_forms():
    assert bifurcations("x' = a - x^2;a = 1", 'a=-1:2') == [('fold', 0, None)]
    assert bifurcations("x' = a x - x^3;y' = -y;a = 1", 'a=-1:2') == [('pitchfork', 0, None)]
    assert bifurcations("x' = (x - a)(x + 2a - 3);a = 1", 'a=0:2') == [('transcritical', 1, None)]
    assert bifurcations("x' = a x - sin(x);a = 1;x in [-2, 2]", 'a=0.6:2') == [('pitchfork', 1, None)]
    bautin = "x' = g x - y;y' = x + g y;g = a + s - s^2;s = x^2 + y^2;a = 0;x in [-2, 2];y in [-2, 2]"
    assert bifurcations(bautin, 'a=-0.5:0.5') == [('cycle-fold', -0.25, None), ('hopf', 0, 'subcritical')]


def test_isolated_branch():
    assert bifurcations("x' = 0.04 - (x - 1)^2 - a^2;a = 0", 'a=-1:1') == [('fold', -0.2, None), ('fold', 0.2, None)]


def test_neutral_saddle_and_centre_are_no_hopf_points():
    assert bifurcations("x' = a x + y;y' = x;a = 0", 'a=-1:1') == []
    assert query('bifurcate', 'lotka-volterra', '--vary', 'a=0.5:2')['points'] == []


def test_homoclinic_end():
    # The cycle is the level H = a of the energy, and meets the saddle at a = 0.
    loop = "x' = y;y' = x - x^2 - y(y^2/2 - x^2/2 + x^3/3 - a);a = 0;x in [-1, 2];y in [-1, 1]"
    assert bifurcations(loop, 'a=-0.3:0.1') == [('hopf', -0.1667, 'supercritical'), ('homoclinic', 0, None)]


def test_lorenz_hopf():
    lorenz = "x' = 10(y - x);y' = x(r - z) - y;z' = x y - 8z/3;r = 1;x in [-20, 20];y in [-20, 20];z in [0, 40]"
    assert bifurcations(lorenz, 'r=0:30') == [('pitchfork', 1, None), ('homoclinic', 13.9266, None),
                                              *2 * [('hopf', 24.7368, 'subcritical')]]


def check_map(name, first, second, truth):
    result = query('map', name, *(f'--vary={n}={low}:{high}' for n, low, high in (first, second)))
    side = len(result['labels'])
    wrong = 0
    for j, row in enumerate(result['labels']):
        for i, label in enumerate(row):
            a, b = (low + (high - low) * k / (side - 1) for k, (_, low, high) in ((i, first), (j, second)))
            wrong += not truth(a, b, result['regimes'][label]['title'])
    assert wrong < 0.004 * side * side, wrong


def test_map_of_competition():
    greys, reds = 'only grey squirrels', 'only red squirrels'
    names = {(0, 0): 'coexistence', (1, 0): greys, (0, 1): reds, (1, 1): f'{greys} or {reds}'}
    check_map('competition', ('a1', 0.1, 2), ('a2', 0.1, 2), lambda a, b, title: title == names[a > 1, b > 1])


def test_map_of_the_scalar_delay_equation():
    def truth(p, q, title):
        stable = -p < q <= p or (abs(p) < q and math.acos(-p / q) > math.sqrt(q * q - p * p))
        return title == ('stable' if stable else '1 unstable root' if q < -p else '2 unstable roots')

    check_map('delay-scalar', ('p', -0.9, 3), ('q', -3, 6), truth)


def test_map_of_the_stability_islands():
    def truth(kappa, tau, title):
        alpha = 1 / (kappa + 1)
        omega = alpha * math.sqrt(kappa * (kappa + 2))
        pairs = math.floor(tau * (omega + alpha) / (2 * math.pi) + 0.75) - math.floor(
            tau * (omega - alpha) / (2 * math.pi) + 0.25)
        return title == (f'{2 * pairs} unstable roots' if pairs else 'stable')

    check_map('delay-both', ('kappa', 1, 10), ('tau', 0.1, 12), truth)


def sectors(text):
    result = query('blowup', model(text), '--at', 'x=0,y=0')
    return ''.join(sorted(sector['kind'][0] for sector in result['sectors'])) if result['resolved'] else None


def test_textbook_sectors():
    assert sectors("x' = y;y' = x^2") == 'hh'  # cusp
    assert sectors("x' = x^2;y' = -y") == 'hhp'  # saddle-node
    assert sectors("x' = 1 - cos(x);y' = x - y") == 'hhp'
    assert sectors("x' = x^2 - y^2;y' = 2x y") == 'ee'  # dipole
    assert sectors("x' = x^2 - y^2;y' = -2x y") == 'hhhhhh'  # monkey saddle
    assert sectors("x' = y;y' = x^3") == 'hhhh'
    assert sectors("x' = y;y' = -x^3") == ''
    assert sectors("x' = -x^3;y' = -y") == 'p'
    assert sectors("x' = y;y' = -x^3 + 4x y").replace('p', '') == 'eh'
    assert sectors("x' = x^2;y' = x y") is None


def test_no_orbit_of_holling_tanner_ends_at_infinity_along_v():
    found = query('blowup', 'holling-tanner-d', '--towards', 'v=1')['sectors']
    assert only(found, lambda s: s['from'] < 90 and s['to'] > 0)['kind'] == 'hyperbolic', found


def test_polar_chart_has_the_characteristic_directions():
    allee = model("u' = u^2((u + 0.1)(1 - u)(u - 0.05) - 0.25v);v' = 0.15(u + 0.1)(u - v) v;u in [0, 1];v in [0, 1]")
    chart = write(cli('blowup', allee, '--at', 'u=0', '--chart', 'polar').stdout, 'chart.sx')
    slope = math.atan((0.05 + 0.15) / 0.15)
    only(query('analyze', chart)['equilibria'], lambda e: e['point'][1] == 0 and close(e['point'][0], slope, 1e-9))


def test_infinity_minds_time_and_singular_equators():
    assert query('infinity', model("x' = x;y' = y"))['singular_equator']
    # Dividing by x reverses time on the left, where orbits then come in from infinity.
    points = query('infinity', model("x' = 1;y' = y/(2x)"))['points']
    assert only(points, lambda p: p['direction'][0] == 1)['stability'] == 'stable'
    assert only(points, lambda p: p['direction'][0] == -1)['stability'] == 'unstable'
    assert 'polynomials' in cli('infinity', model("x' = y;y' = sin(x)"), status=1).stderr


def test_a_line_of_equilibria_is_no_pitchfork():
    # Fishing has a line of equilibria at mu = 1.5. Beside it, z has a true pitchfork at 0.7.
    fishing = model("x' = (1.5 - mu) x - x y;y' = 0.5x y - (1 + mu) y;z' = (0.7 - mu) z - z^3;mu = 0.3;"
                    "x in [0, 8];y in [0, 5];z in [-1, 1]")
    diagram = query('bifurcate', fishing, '--vary', 'mu=0:2')
    origin = only(diagram['branches'], lambda b: all(s['point'] == [0, 0, 0] for s in b['samples']))
    assert close(max(s['value'] for s in origin['samples'] if s['stability'] == 'unstable'), 1.5, 1e-6)
    pitchforks = [point['value'] for point in diagram['points'] if point['kind'] == 'pitchfork']
    assert pitchforks and all(close(value, 0.7, 1e-6) for value in pitchforks), pitchforks


def test_commands_agree_on_a_cycle_round_a_distant_equilibrium():
    circle = model("g = (1 - ((x - 20)^2 + y^2)/R^2)/5;x' = -y + (x - 20) g;y' = x - 20 + y g;R = 20;"
                   "x in [-1, 1];y in [-1, 1]")
    for found in query('analyze', circle)['cycles'], query('basins', circle, '--size', '16x16')['attractors']:
        only(found, lambda cycle: close(cycle['period'], math.tau, 1e-7))
    branch = only(query('bifurcate', circle, '--vary', 'R=19.5:20.5')['branches'], lambda b: b['kind'] == 'cycle')
    assert len(branch['samples']) > 30 and all(close(s['max'][1], s['value'], 1e-6) for s in branch['samples'])


main(globals())
