"""Periodic forcing, angles and events."""
from math import exp, log, pi, sqrt

from . import claims, column, kinds, near, stabilities


@claims('seasonal-harvest')
def seasonal_harvest(model):
    low, high = sorted(model.cycles, key=lambda cycle: cycle['mean'])
    assert stabilities([low, high]) == ['unstable', 'stable'] and near([low['period'], high['period']], [1, 1])
    assert near(model.end(20, x=low['point'][0] + 0.01), high['point'])
    assert min(column(model.orbit(5, x=low['point'][0] - 0.01), 1)) < 0
    assert 0.48 < model.change('cycle-fold', 'h') < 0.5 and model('Overfishing').cycles == []


@claims('forced-duffing')
def forced_duffing(model):
    assert near(model.periods, [2 * pi, 2 * pi])
    assert len([a for a in model.basins()['attractors'] if a['fraction'] > 0.25]) == 2
    assert model('Chaos').is_chaotic


@claims('seasonal-sir')
def seasonal_sir(model):
    assert round(model.values('period-doubling', 'epsilon')[0], 3) == 0.081
    for epsilon, alternates in (0.079, False), (0.083, True), (0.1, True):
        years = column(model(epsilon=epsilon).orbit(3000, 3000), 2)[-3:]
        assert near(years[0] / years[2], 1, 1e-3) and near(years[0] / years[1], 1, 1e-2) != alternates


@claims('torque-pendulum')
def torque_pendulum(model):
    assert kinds(model.analysis['equilibria']) == ['stable focus', 'saddle'] and len(model.periods) == 1
    assert round(model.change('homoclinic', 'tau'), 2) == 0.37 and near(model.change('fold', 'tau'), 1)
    assert model('At rest').cycles == []
    assert model('Only rotation').analysis['equilibria'] == [] and len(model('Only rotation').periods) == 1


@claims('pulsed-harvest')
def pulsed_harvest(model):
    limit = 1 - exp(-1)
    assert model(h=limit - 0.02).end(500.5)[0] > 0.01 and model(h=limit + 0.02).end(500.5)[0] < 1e-9
    assert near([point['value'] for point in model.changes('h')], [limit])


@claims('threshold-harvest')
def threshold_harvest(model):
    assert near(model.end(200), [2 + sqrt(3), 1.2]) and near(model.stable, [[2 + sqrt(3), 1.2]])
    assert len(model('No fishing').periods) == 1


@claims('integrate-and-fire')
def integrate_and_fire(model):
    for current in 1.2, 3:
        assert near(model(I=current).periods, [log(current / (current - 1))])
    assert model('At rest').cycles == [] and near(model('At rest').end(30), [0.9])


@claims('dry-friction')
def dry_friction(model):
    for swings, place in enumerate([-2, 1.4, -0.8, 0.2], 1):
        assert near(model.end(swings * pi), [place, 0])
    assert near(model.end(100), [0.2, 0])
