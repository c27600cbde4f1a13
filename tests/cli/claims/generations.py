"""Maps."""
from math import exp, sqrt

from . import claims, column, near, rising


def radius(equilibrium):
    return max(abs(complex(*value)) for value in equilibrium['eigenvalues'])


@claims('logistic-map')
def logistic_map(model):
    assert near(model.stable, [[1 - 1 / 2.8]])
    assert near(model.values('period-doubling', 'r')[:2], [3, 1 + sqrt(6)])
    assert near(model.change('cycle-fold', 'r'), 1 + sqrt(8))
    assert model('Period 2').periods == [2] and model('Period 3').periods == [3]
    assert model('Period 2').analysis['doubts'] == []
    assert model('Chaos').is_chaotic and not model('Period 3').is_chaotic


@claims('ricker')
def ricker(model):
    for r, overshoots in (0.95, False), (1.05, True):
        assert near(model(r=r).at(100)['eigenvalues'], [[1 - r, 0]])
        assert (max(column(model(r=r).orbit(40, 40), 1)) > 100 + 1e-9) == overshoots
    assert near(model.values('period-doubling', 'r')[0], 2)
    assert model('Period 2').periods == [2] and model('Chaos').is_chaotic


@claims('beverton-holt')
def beverton_holt(model):
    for growth in 1.3, 2, 20:
        sizes = column(model(R=growth).orbit(8, 8), 1)
        assert rising(sizes) and sizes[-1] < 100
        assert near(sizes[-1], 100 / (1 + 19 / growth ** 8))
    assert model.changes('R') == []


@claims('nicholson-bailey')
def nicholson_bailey(model):
    for growth in 1.05, 1.5, 3:
        (inner,) = model(R=growth).window(H=(0, 200)).interior
        assert radius(inner) > 1
    rows = model.orbit(60, 60)
    assert min(column(rows, 1)) < 0.01 and min(column(rows, 2)) < 0.01


@claims('nicholson-bailey-crowded')
def nicholson_bailey_crowded(model):
    capacity = model.change('torus', 'K')
    assert round(capacity, 1) == 41.2
    ((host, parasitoid),) = (e['point'] for e in model(K=capacity).interior)
    escaping = exp(-0.075 * parasitoid)
    assert near((1 - host / capacity) * 0.075 * host * escaping + 0.075 * host * (1 - escaping), 1)  # the determinant
    assert radius(model('Damped').interior[0]) < 1
    assert [a['detail'] for a in model('Cycling').basins()['attractors'] if a['fraction'] > 0.9] == ['quasi-periodic']


@claims('leslie')
def leslie(model):
    leading = (0.5 + sqrt(0.25 + 4 * 2 * 0.33)) / 2
    for start in {'J': 60, 'A': 2}, {'J': 2, 'A': 55}:
        before, after = model.orbit(40, 40, **start)[-2:]
        assert near(after[1] / before[1], leading) and near(after[1] / after[2], 2 / leading)
    rows = model('Taking turns').orbit(20, 20)
    assert near(rows[20][1:], rows[0][1:]) and near(rows[19][1:], [4, 30])


@claims('henon')
def henon(model):
    assert model.is_chaotic and model('Period 2').periods == [2]
    assert [a['detail'] for a in model.basins()['attractors'] if a['fraction'] > 0.4] == ['chaotic']
    assert abs(model(a=1.426).end(100000)[0]) < 2
    assert len(model(a=1.428).orbit(100000, 100)) < 100
