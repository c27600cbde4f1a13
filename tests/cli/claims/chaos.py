"""Routes to chaos, and curves of bifurcations."""
from math import acos, sqrt

from harness import only

from . import claims, column, near


def maxima(rows):
    values = column(rows, 1)
    return [b for a, b, c in zip(values, values[1:], values[2:]) if a < b >= c]


def meetings(model, kind, *names):
    points = model.ask('map', '--vary', names[0], '--vary', names[1])['points']
    return sorted(point['values'] for point in points if point['kind'] == kind)


@claims('food-chain')
def food_chain(model):
    changes = model.changes('b1=2:2.4')
    assert [change['kind'] for change in changes][:4] == ['hopf'] + 3 * ['period-doubling']
    assert model('Chaos').is_chaotic and not model('Cycling').is_chaotic


@claims('rossler')
def rossler(model):
    assert 2.5 < model.values('period-doubling', 'c')[0] < 3.5
    assert near(model('Period 2').periods[0] / model('Cycling').periods[0], 2, 0.02) and model.is_chaotic
    peaks = maxima(model.orbit(600, 60000)[10000:])
    following = [after for _, after in sorted(zip(peaks, peaks[1:]))]
    top = following.index(max(following))
    assert 5 < top < len(following) - 5
    assert all((b - a) * (1 if k < top else -1) > -0.05 for k, (a, b) in enumerate(zip(following, following[1:])))


@claims('mackey-glass')
def mackey_glass(model):
    onset = acos(-1 / 4) / sqrt(0.4 ** 2 - 0.1 ** 2)
    assert round(onset, 1) == 4.7 and near(model.change('hopf', 'tau'), onset)
    assert 10 < model.values('period-doubling', 'tau')[0] < 17
    assert model('Chaos').is_chaotic and not model('Cycling').is_chaotic


@claims('bazykin')
def bazykin(model):
    (cusp,) = meetings(model, 'cusp', 'alpha', 'delta')
    for alpha, delta in meetings(model, 'bogdanov-takens', 'alpha', 'delta') + [cusp]:
        # A fold, in the equation for x: (1 - x/100)(1 + αx) = (x/(1 + αx) - 1)/δ has a double root.
        places = [k / 100 for k in range(10000)]
        gaps = [(1 - x / 100) * (1 + alpha * x) - (x / (1 + alpha * x) - 1) / delta for x in places]
        assert min(abs(b) + 100 * abs(b - a) for a, b in zip(gaps, gaps[1:])) < 2e-3
    assert len(meetings(model, 'bogdanov-takens', 'alpha', 'delta')) == 2
    assert len(model('Cycling').periods) == 1 and len(model('Coexistence').stable) == 1


@claims('budworm')
def budworm(model):
    low, high = model.values('fold', 'r')
    assert 0.3 < low < 0.45 < high < 0.6
    (outbreak,) = model('Outbreak').end(300)
    assert model.end(300)[0] < 1 and model.end(300, x=outbreak)[0] > 6
    assert near(meetings(model, 'cusp', 'r', 'K'), [[3 * sqrt(3) / 8, 3 * sqrt(3)]])


@claims('morris-lecar')
def morris_lecar(model):
    onset = only(model.changes('I'), lambda change: change['kind'] == 'fold')
    assert onset['on_cycle'] and round(onset['value']) == 40
    (slow,), (slower,) = (model(I=onset['value'] + excess).periods for excess in (0.04, 0.01))
    assert near(slower / slow, 2, 0.05) and model('At rest').cycles == []
