"""Holds the command line to the independently computed values in reference/."""
import json
from functools import partial
from pathlib import Path

from harness import cli, close, main, only, query, rows, write

FOLDER = Path(__file__).resolve().parents[1] / 'reference'
MODELS = json.loads((FOLDER / 'models.json').read_text())


def same_place(a, b, tolerance, size):
    return all(close(p, q, tolerance, size) for p, q in zip(a, b, strict=True))


def agree(got, want, *fields):
    assert all(got.get(field) == want[field] for field in fields if field in want), (got, want)


def check_analyze(case, arguments):
    result = query('analyze', *arguments)
    agree(result, case, 'complete')
    for key in 'equilibria', 'cycles':
        assert key not in case or len(result[key]) == len(case[key]), result[key]
    size = max((abs(x) for want in case.get('equilibria', []) for x in want['point']), default=0) or 1
    for want in case.get('equilibria', []):
        got = only(result['equilibria'], lambda e: same_place(e['point'], want['point'], 1e-8, size))
        agree(got, want, 'type', 'stability', 'unstable')
        spectrum = [complex(*pair) for pair in want.get('eigenvalues') or want.get('rightmost', [])]
        for value in spectrum:
            assert min(abs(complex(*pair) - value) for pair in got['eigenvalues']) < 1e-6 * max(map(abs, spectrum))
    for want in case.get('cycles', []):
        got = only(result['cycles'], lambda cycle: close(cycle['period'], want['period'], 1e-5))
        agree(got, want, 'stability')
        assert close(got['multipliers'][0][0], want['multiplier'], 1e-3, 1e-3)
        for i, (low, high) in enumerate(zip(want['min'], want['max'])):
            assert all(abs(got[key][i] - want[key][i]) < 1e-3 * (high - low) for key in ('min', 'max', 'mean'))


def check_run(case, arguments):
    done = cli('run', *arguments)
    assert bool(done.stderr) == case.get('warns', False)
    sizes = [max(abs(x) for x in column) for column in zip(*case['rows'])]
    for k, (got, want) in enumerate(zip(rows(done), case['rows'], strict=True)):
        assert close(got[0], k * case['step'], 1e-12)
        assert all(close(a, b, case['tolerance'], size) for a, b, size in zip(got[1:], want, sizes)), (got, want)


def check_basins(case, arguments):
    result = query('basins', *arguments)
    assert len(result['attractors']) == len(case['attractors']), result['attractors']
    numbers = {}
    for digit, want in enumerate(case['attractors']):
        got = only(result['attractors'], lambda a: a['kind'] == want['kind']
                   and same_place(a['point'], want.get('point', a['point']), 1e-5, 1))
        assert abs(got['fraction'] - want['fraction']) <= 0.003
        numbers[str(digit)] = result['attractors'].index(got)
    expected = [numbers[digit] for line in case['labels'] for digit in line]
    found = [label for line in result['labels'] for label in line]
    assert sum(a != b for a, b in zip(found, expected, strict=True)) <= 0.002 * len(expected)


def check_nullclines(case, arguments):
    result = query('nullclines', *arguments)
    chords = [(complex(*a), complex(*b)) for line in result['nullclines'][case['variable']]
              for a, b in zip(line, line[1:])]
    dense = [a + (b - a) * k / 20 for a, b in chords for k in range(21)]
    for point in case['through']:
        assert min(abs(z - complex(*point)) for z in dense) < 5e-3, point
    for z in dense:
        assert abs(eval(case['zero_of'], dict(zip(result['variables'], (z.real, z.imag))))) < 0.1, z


def check_bifurcate(case, arguments):
    points = query('bifurcate', *arguments)['points']
    if case.get('equilibria only'):
        points = [point for point in points if point['kind'] != 'period-doubling']
    assert len(points) == len(case['points']), points
    for got, want in zip(points, case['points']):
        agree(got, want, 'kind', 'criticality')
        assert close(got['value'], want['value'], 1e-4 if want['kind'] == 'cycle-fold' else 1e-6)


def check_infinity(case, arguments):
    points = query('infinity', *arguments)['points']
    assert len(points) == len(case['points']), points
    for want in case['points']:
        agree(only(points, lambda got: same_place(got['direction'], want['direction'], 1e-8, 1)), want, 'type')


def check_blowup(case, arguments):
    assert same_place(query('blowup', *arguments)['directions'], case['directions'], 1e-8, 1)


def run_case(command, case):
    globals()['check_' + command](case, [write('\n'.join(MODELS[case['model']])), *case['options'].split()])


main([(f"{path.stem} {case['model']} {case['options']}", partial(run_case, path.stem, case))
      for path in sorted(FOLDER.glob('*.json')) if path.stem != 'models' for case in json.loads(path.read_text())])
