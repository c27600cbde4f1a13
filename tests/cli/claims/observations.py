"""The lessons with data."""
import re
from pathlib import Path

from harness import close, write

from . import Model, claims, column, lap, near


def source(model):
    return (Path(__file__).resolve().parents[3] / 'data' / 'models' / f'{model.name}.sx').read_text(encoding='utf-8')


def observed(model):
    text = source(model)
    return [[float(cell) for cell in line[6:].split(',')] for line in text.splitlines() if line.startswith('data: 1')]


def area(rows):
    """Positive for a loop that turns anticlockwise."""
    return sum(a[1] * b[2] - a[2] * b[1] for a, b in zip(rows, rows[1:] + rows[:1])) / 2


def misfit(model, data):
    return sum((a[i] - b[i]) ** 2 for a, b in zip(model.orbit(len(data) - 1, len(data) - 1), data) for i in (1, 2))


@claims('lynx-hare')
def lynx_hare(model):
    data, fit = observed(model), model.ask('fit')
    assert area(data) > 0 and area(lap(model, 40)[1]) > 0
    for decade in data[:10], data[10:]:
        assert max(decade, key=lambda row: row[1])[0] < max(decade, key=lambda row: row[2])[0]
    assert fit['rss'] < min(misfit(model(a=a), data) for a in (0.54, 0.56, 0.57)) < misfit(model, data)
    assert close(misfit(model('Fitted'), data), fit['rss'], 1e-4)
    assert round(lap(model('Fitted'), 40)[0]) == 10


@claims('lynx-hare-reversed')
def lynx_hare_reversed(model):
    data = observed(model)
    assert area(data) < 0 and all(area(lap(model(name), 60)[1]) > 0 for name in (None, 'As fitted to 1900–1920'))
    assert model.ask('fit')['residual_standard_error'] > 15


@claims('dancona')
def dancona(model):
    def shares(scene):
        return [100 * y / (x + y) for _, x, y in scene.orbit(9, 9)]
    for series in column(observed(model), 1), shares(model):
        assert max(series[2:6]) == max(series) > 1.5 * max(series[0], series[-1])
    before = Model(write(re.sub(r'(?m)^(f = .*)\bt\b', r'\1t - 10', source(model))))
    assert near(before.end(9), before.orbit(9)[0][1:]), 'the years before the war are peacetime'
    assert near(shares(model(w=0.3)), shares(model)[:1] * 10)
