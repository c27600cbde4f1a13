"""The window is where the user looks: cropping, panning, widening or removing it changes nothing that the model does.

FRAMING_SEED and FRAMING_MODELS choose other random models, or more.
"""
import os
import re
from random import Random

from harness import cli, close, main, only, query, write
from models import ask, at, end_of, model, near

SEED, COUNT = int(os.environ.get('FRAMING_SEED', 1)), int(os.environ.get('FRAMING_MODELS', 3))


def enrichment(random):
    half, death = random.uniform(0.5, 1.5), random.uniform(0.3, 0.6)
    prey = half * death / (1 - death)
    hopf = half + 2 * prey
    return (f"x' = x(1 - x/p) - x y/({half} + x);y' = y(x/({half} + x) - {death})", random.uniform(0.6, 1.6) * hopf,
            (0.3 * prey, 2 * hopf), [('transcritical', prey), ('hopf', hopf)])


def competition(random):
    size, effect = random.uniform(1, 40), random.choice([0.5, 1.6])
    return (f"x' = x(1 - (x + {effect} y)/p);y' = y(1 - (y + {effect} x)/{size})", random.uniform(0.7, 1.4) * size,
            (0.2 * size, 3 * size), [('transcritical', value) for value in sorted([size * effect, size / effect])])


def epidemic(random):
    size, loss = random.uniform(2, 200), random.uniform(0.5, 2)
    return (f"x' = 0.2({size} - x) - p x y/{size};y' = p x y/{size} - {loss} y", random.uniform(0.5, 4) * loss,
            (0.1 * loss, 5 * loss), [('transcritical', loss)])


def brusselator(random):
    feed = random.uniform(0.6, 2)
    hopf = 1 + feed ** 2
    return (f"x' = {feed} - (p + 1) x + x^2 y;y' = p x - x^2 y", random.choice([0.7, 1.5]) * hopf,
            (0.3 * hopf, 1.7 * hopf), [('hopf', hopf)])


def cases():
    random = Random(SEED)
    for family in [enrichment, competition, epidemic, brusselator]:
        for _ in range(COUNT):
            rates, value, sweep, points = family(random)
            yield random, f'{rates};p = {value}', sweep, points


def framed(text, window):
    return text + ''.join(f';{name} in [{low}, {high}]' for name, (low, high) in zip('xy', window))


def windows_round(random, start):
    """Each with its size in cells, and the cell whose centre is the start."""
    yield [], 10, [int(value + 5) for value in start]
    for cells, width in [(1, 10 ** random.uniform(-3, -1)), (3, random.uniform(0.05, 0.2)), (41, 1), (301, 1)]:
        cell = [random.randrange(min(cells, 2)) for _ in start]
        yield [(s - (k + 0.5) * width, s + (cells - k - 0.5) * width) for s, k in zip(start, cell)], cells, cell


def test_orbits_and_fates():
    for random, text, _, _ in cases():
        start = [random.randrange(1, 5) + 0.5 for _ in 'xy']
        ends, fates = [], []
        for window, cells, (i, j) in windows_round(random, start):
            ends.append(end_of(framed(text, window) + f';x(0) = {start[0]};y(0) = {start[1]}', 30))
            basins = ask('basins', framed(text, window), '--size', f'{cells}x{cells}', '--labels')
            assert basins['labels'][j][i] >= 0, (text, window, start)
            fate = basins['attractors'][basins['labels'][j][i]]
            fates.append([fate['period']] if fate['kind'] == 'cycle' else fate['point'])
        assert all(near(end, ends[0], 1e-8) for end in ends), (text, ends)
        assert all(near(fate, fates[0], 1e-5 * max(fates[0])) for fate in fates), (text, fates)


def test_bifurcation_values():
    for random, text, (low, high), points in cases():
        equilibria = ask('analyze', framed(text, [(0, 1000)] * 2))['equilibria']
        stable = max(equilibria, key=lambda point: (point['stability'] == 'stable', min(point['point'])))['point']
        size = random.uniform(0.02, 0.2) * max(stable)
        for window in [[], [(0, 500)] * 2, [(max(0, value - size), value + size) for value in stable]]:
            found = ask('bifurcate', framed(text, window), '--vary', f'p={low}:{high}')['points']
            for kind, value in points:
                assert any(p['kind'] == kind and close(p['value'], value, 1e-7) for p in found), (text, window, found)
            assert all(any(close(p['value'], value, 1e-7) for _, value in points)
                       for p in found if min(p['point']) >= 0), (text, window, found)


def regime_at(answer, i, j):
    return answer['regimes'][answer['labels'][j][i]]['title']


def test_regimes():
    random = Random(SEED)
    text = "x' = x(1 - x/K) - x y/(1 + x);y' = y(x/(1 + x) - d);K = 2;d = 0.5"
    corner = random.uniform(0.1, 1)
    for window in [[(0, 8)] * 2, [(corner, corner + 0.1)] * 2, [(0, 300)] * 2, [(20, 21)] * 2]:
        answer = ask('map', framed(text, window), '--vary', 'K=0.5:6', '--vary', 'd=0.3:0.8')
        titles = {}
        for i in range(129):
            for j in range(129):
                capacity, death = 0.5 + 5.5 * i / 128, 0.3 + 0.5 * j / 128
                prey = death / (1 - death)
                if min(abs(capacity - prey), abs(capacity - 1 - 2 * prey)) > 0.15:
                    titles.setdefault((capacity > prey) + (capacity > 1 + 2 * prey), set()).add(regime_at(answer, i, j))
        assert all(len(names) == 1 for names in titles.values()), (window, titles)
        assert len(set.union(*titles.values())) == 3 and 'cycle' in titles[2].pop(), (window, titles)


def test_the_squirrels_always_settle():
    answer = query('map', 'squirrels', '--vary', 'd=0.2:7', '--vary', 'b1=0.8:1.5')
    assert all('no stable' not in regime['title'] for regime in answer['regimes'])


def test_regimes_without_a_sink_say_what_happens():
    for name, first, second, title in [('harvesting', 'h', 'r', 'falls below zero'),
                                       ('mutualism', 'a1', 'a2', 'unbounded growth'),
                                       ('holling-tanner-e', 'Q', 'B', 'extinction')]:
        regimes = query('map', name, '--vary', first, '--vary', second)['regimes']
        assert only(regimes, lambda regime: regime['title'] == title)['fraction'] > 0.2


def test_an_epidemic_in_head_counts_does_not_escape():
    text = "S' = 20 - 0.0005 S I - 0.02 S;I' = 0.0005 S I - 0.12 I;S(0) = 999;I(0) = 1"
    basins = ask('basins', text + ';I in [0, 2]', '--size', '12x12')
    assert at(basins['attractors'], [240, 380 / 3], 1e-6)['fraction'] == 1


def test_an_orbit_that_goes_far_and_returns_has_not_escaped():
    basins = ask('basins', "x' = -x + 1e7 y;y' = -2y;x in [-1, 1];y in [-1, 1]", '--size', '8x8')
    assert only(basins['attractors'], lambda attractor: attractor['fraction'])['fraction'] == 1
    assert ask('basins', "x' = x;y' = -y;x in [0, 1];y in [0, 1]", '--size', '8x8')['escaped'] == 1


def test_resting_at_a_far_sink_is_not_leaving_the_domain():
    basins = ask('basins', "x' = y;y' = -0.2y - 9.8sin(x);x in [-12, 12];y in [-9, 9]", '--size', '401x301')
    assert close(sum(attractor['fraction'] for attractor in basins['attractors']), 1, 1e-9)


def first_window(text):
    figure, scene = write('', 'first.svg'), write('', 'first.sx')
    cli('plot', model(text), '-o', figure)
    cli('convert', figure, '-o', scene)
    with open(scene, encoding='utf-8') as lines:
        saved = only(list(lines), lambda line: line.startswith('saved home'))
    return [(float(low), float(high)) for low, high in re.findall(r'\[(.*?), (.*?)\]', saved)]


def test_populations_open_on_the_positive_quadrant():
    for size in [1e-3, 1, 4e4]:
        window = first_window(f"x' = x(1 - (x + 0.5y)/{size});y' = y(1 - (y + 0.5x)/{size})")
        assert all(low == 0 and size <= high <= 3 * size for low, high in window), window


def test_a_cycle_fills_its_first_picture():
    (left, right), (bottom, top) = first_window("x'' = (1 - x^2) x' - x")
    assert -4 <= left < -2 and 2 < right <= 4 and -5.4 <= bottom < -2.7 and 2.7 < top <= 5.4


def test_a_runaway_orbit_does_not_shrink_the_saddle_to_a_dot():
    window = first_window("x' = y;y' = x;x(0) = 1;y(0) = 0;t in [0, 20]")
    assert all(-10 <= low < 0 and 1 < high <= 10 for low, high in window), window


def test_a_slope_field_that_blows_up_keeps_its_scale():
    (low, high), = first_window("dy/dx = y^2/50 + x;y(0) = 50")
    assert -200 <= low < 50 < high <= 500


def test_a_range_on_the_command_line_confines_the_diagram():
    text = "x' = x(p - x);p = 1;x in [0, 2]"
    for options, top in [([], 10), (['--range', 'x=0:2'], 2)]:
        branches = ask('bifurcate', text, '--vary', 'p=0.5:10', *options)['branches']
        assert close(max(sample['point'][0] for branch in branches for sample in branch['samples']), top, 0.05)


main(globals())
