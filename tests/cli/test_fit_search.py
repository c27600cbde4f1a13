"""The share of synthetic tables on which a fit from all values 1 is as good as one that starts from the truth.

FIT_TABLES sets how many tables each model gets, and FIT_SEED which ones.
"""
import math
import os
import random
import time

from harness import cli, main, query, rows, write

TABLES, SEED = int(os.environ.get('FIT_TABLES', 6)), int(os.environ.get('FIT_SEED', 1))

# The equations, what is observed, the span of time, and each value with its powers of the units of amount and time.
RATE, AMOUNT, MEETING, NUMBER, TIME = (0, -1), (1, 0), (-1, -1), (0, 0), (0, 1)
MODELS = {
    'logistic': ("N' = r N (1 - N/K)", 'N', 12, {'r': (0.9, RATE), 'K': (1, AMOUNT), 'N': (0.02, AMOUNT)}),
    'competition': ("x' = r x (1 - (x + a y)/K); y' = s y (1 - (y + b x)/L)", 'xy', 22,
                    {'r': (0.8, RATE), 's': (0.7, RATE), 'a': (1.1, NUMBER), 'b': (0.4, NUMBER), 'K': (1, AMOUNT),
                     'L': (1.1, AMOUNT), 'x': (0.03, AMOUNT), 'y': (0.02, AMOUNT)}),
    'Lotka-Volterra': ("x' = a x - b x y; y' = d x y - c y", 'xy', 20,
                       {'a': (0.8, RATE), 'b': (3, MEETING), 'c': (0.7, RATE), 'd': (2, MEETING), 'x': (0.2, AMOUNT),
                        'y': (0.06, AMOUNT)}),
    'the same, from rare predators': ("x' = a x - b x y; y' = d x y - c y", 'xy', 18,
                                      {'a': (1, RATE), 'b': (5, MEETING), 'c': (0.8, RATE), 'd': (3, MEETING),
                                       'x': (0.05, AMOUNT), 'y': (0.01, AMOUNT)}),
    'the same, prey alone': ("x' = a x - b x y; y' = d x y - c y", 'x', 20,
                             {'a': (0.8, RATE), 'b': (3, MEETING), 'c': (0.7, RATE), 'd': (2, MEETING),
                              'x': (0.2, AMOUNT), 'y': (0.1, AMOUNT)}),
    'Rosenzweig-MacArthur': ("x' = r x (1 - x/K) - a x y/(h + x); y' = b x y/(h + x) - m y", 'xy', 50,
                             {'r': (1, RATE), 'K': (1.2, AMOUNT), 'a': (1.5, RATE), 'h': (0.4, AMOUNT), 'b': (1, RATE),
                              'm': (0.4, RATE), 'x': (0.6, AMOUNT), 'y': (0.15, AMOUNT)}),
    'epidemic, cases alone': ("S' = -b S I; I' = b S I - g I", 'I', 16,
                              {'b': (1.7, MEETING), 'g': (0.45, RATE), 'S': (1, AMOUNT), 'I': (0.003, AMOUNT)}),
    'the same, with latency': ("S' = -b S I; E' = b S I - k E; I' = k E - g I", 'I', 40,
                               {'b': (1.2, MEETING), 'k': (0.6, RATE), 'g': (0.3, RATE), 'S': (1, AMOUNT),
                                'E': (0.003, AMOUNT), 'I': (0.003, AMOUNT)}),
    'Monod': ("S' = -m S X/(k + S)/Y; X' = m S X/(k + S)", 'SX', 10,
              {'m': (0.7, RATE), 'k': (0.3, AMOUNT), 'Y': (0.5, NUMBER), 'S': (1, AMOUNT), 'X': (0.02, AMOUNT)}),
    'Hutchinson': ("N' = r N (1 - N(t - tau)/K)", 'N', 25,
                   {'r': (1, RATE), 'tau': (1.6, TIME), 'K': (0.4, AMOUNT), 'N': (0.05, AMOUNT)}),
}


def model_file(equations, values):
    lines = [f"{name}{'(0)' * (name + chr(39) in equations)} = {value}" for name, value in values.items()]
    return write('\n'.join([equations, *lines]))


def finds_best(rng, equations, observed, span, typical):
    """Amounts run from thousandths to millions and times from hundredths to thousands. Large amounts are counts."""
    amount, unit = 10**rng.choice([-3, 0, 1.7, 2.5, 4, 7]), 10**rng.uniform(-2, 3)
    truth = {name: value * math.exp(rng.uniform(-0.25, 0.25)) * amount**powers[0] * unit**powers[1]
             for name, (value, powers) in typical.items()}
    done = cli('run', model_file(equations, truth), '--until', span * unit, '--step', span * unit / rng.randint(18, 40))
    columns, noise = [done.stdout.split()[0].split(',').index(name) for name in observed], rng.uniform(0.02, 0.15)
    lines = [','.join(['time', *observed])]
    for row in rows(done):
        cells = [row[column] * math.exp(rng.gauss(0, noise)) for column in columns]
        lines.append(','.join(map(str, [row[0], *(round(cell) if amount > 10 else cell for cell in cells)])))
    table = write('\n'.join(lines), 'table.csv')
    best = query('fit', model_file(equations, truth), '--data', table)['rss']
    blind = query('fit', model_file(equations, dict.fromkeys(truth, 1)), '--data', table)
    if blind['rss'] > 1.01 * best:
        print(f'#   missed: {blind["rss"]:.4g} against {best:.4g}, at amount {amount:.3g} and time {unit:.3g},',
              'with a warning' if not blind.get('confirmed', True) else 'in silence')
    return blind['rss'] <= 1.01 * best


def test_the_best_fit_is_found_at_any_scale():
    found = 0
    for name, model in MODELS.items():
        start = time.monotonic()
        own = sum(finds_best(random.Random(f'{SEED} {name} {k}'), *model) for k in range(TABLES))
        print(f'# {name}: {own} of {TABLES}, {(time.monotonic() - start) / TABLES / 2:.2f} s each')
        found += own
    print(f'# in all: {found} of {TABLES * len(MODELS)}')
    assert found >= 0.98 * TABLES * len(MODELS)


main(globals())
