"""The Holling–Tanner family."""
from math import atan, degrees, sqrt

from harness import cli, close, only

from . import claims, divides, kind, kinds, near, rising, stabilities, swing


def undefined_without_prey(model):
    done = cli('run', model.name, '--scenario', 'No other food', '--from', 'x=0,y=1', '--json')
    assert 'left the domain of the equation for y at t = 0' in done.stderr, done.stderr
    assert near(model(c=0.5).end(500, x=0, y=1), [0, 0.5])


def cycle_ends(model):
    """Returns the growth of the predators at which the cycle has shrunk to a point."""
    hopf, = model.changes('s')
    assert hopf['criticality'] == 'supercritical'
    assert stabilities(model('No other food').cycles) == ['stable'] and not model('Fast predators').cycles
    assert rising([swing(model(s=hopf['value'] * part).cycles[0]) for part in (0.999, 0.9, 0.7)])
    return hopf['value']


def basin_shrinks(model, name, values, gone):
    """Coexistence has less and less of the window, and none at a value where its equilibrium still exists."""
    scenes = [model(**{name: value}) for value in reversed(values)]
    assert rising([0] + [scene.share(*scene.interior[-1]['point']) for scene in scenes])
    last = model(**{name: gone})
    assert stabilities(last.interior) == ['unstable', 'unstable']
    extinct, = last.basins()['attractors']
    assert near(extinct['point'][0], 0, 1e-3) and near(extinct['fraction'], 1)


@claims('holling-tanner-linear')
def type_one(model):
    undefined_without_prey(model)
    for c, s in (0, 0.2), (0, 0.01), (2, 0.2), (3.9, 1):
        x = (1 - c / 4) / (1 / 7 + 1 / 2)
        assert near(model(c=c, s=s).stable, [[x, 2 * x + c]])
    assert near(model.change('transcritical', 'c'), 4)
    assert len(model('Alternative food').interior) == 1 and near(model('Prey lost').share(0, 5), 1)


@claims('holling-tanner')
def type_two(model):
    undefined_without_prey(model)
    assert round(cycle_ends(model), 3) == 0.286
    assert near(model.change('transcritical', 'c=0.1:2'), 1 / 0.857) and round(1 / 0.857, 2) == 1.17
    assert kind(model('Alternative food').at(0, 0.5)) == 'saddle'
    assert near(model('Prey lost').end(300), [0, 1.5])


@claims('holling-tanner-sigmoid')
def type_three(model):
    undefined_without_prey(model)
    assert round(cycle_ends(model), 2) == 0.14
    for c in 0.5, 6, 100:
        scene = model(c=c).window(y=(0, c + 8))
        assert kind(scene.at(0, c)) == 'saddle' and scene.end(500)[0] > 0.01
    assert stabilities(model('Alternative food').interior) == ['stable']


@claims('holling-tanner-weak')
def weak_allee(model):
    undefined_without_prey(model)
    assert near(model.end(2000, x=0.01, y=0), [7, 0])
    saddle, focus = model('No other food').interior
    assert near([saddle['point'][0], focus['point'][0]], [3 - sqrt(2), 3 + sqrt(2)])
    assert divides(model, saddle, focus['point'], [0, 0], 2000, x=0.01, y=-0.01)
    basin_shrinks(model, 'q', (0.5, 0.7, 0.74), 0.78)
    assert near(model.change('fold', 'q'), 0.8) and not model('Past the fold').interior
    for c, q in (0.01, 0.2), (0.15, 0.7), (2, 1.2):
        assert kind(model(c=c, q=q).at(0, c)) == 'stable node'
    assert len(model('Alternative food').stable) == 2


@claims('holling-tanner-strong')
def strong_allee(model):
    undefined_without_prey(model)
    assert near(model.end(200, x=0.99, y=0), [0, 0]) and near(model.end(200, x=1.01, y=0), [7, 0])
    assert near(model('No other food').end(200, x=0.99, y=1), [0, 0])
    assert near(model('Alternative food').end(200, x=0.99, y=1), [0, 0.4])
    basin_shrinks(model, 'q', (0.3, 0.48, 0.54), 0.562)
    assert round(model.change('fold', 'q'), 2) == 0.57 and not model('Past the fold').interior


@claims('holling-tanner-a')
def two_cycles(model):
    assert len(model.window(u=(0, 1.1), v=(0, 1.1)).interior) == 1
    assert kind(model.at(0.0314425, 0.0314425)) == 'stable focus'
    inner, outer = model.cycles
    assert stabilities([inner, outer]) == ['unstable', 'stable']
    assert [round(inner['period']), round(outer['period'])] == [76239, 91026]
    assert all(outer['min'][i] < inner['min'][i] < 0.0314425 < inner['max'][i] < outer['max'][i] for i in (0, 1))
    for push, outbreaks in (0.05, False), (0.15, True):
        assert (max(row[1] for row in model.orbit(2e6, 4000, u=push, v=0.0314425)[-400:]) > 0.3) == outbreaks
    hopf, fold = model.changes('F')
    assert (hopf['criticality'], fold['kind']) == ('subcritical', 'cycle-fold')
    assert hopf['value'] < 0.00128 < fold['value']
    assert stabilities(model('One cycle').cycles) == ['stable'] and not model('No cycle').cycles


@claims('holling-tanner-b')
def alternative_food(model):
    attractors = model.basins(48)['attractors']
    assert sorted(a['kind'] for a in attractors) == ['cycle', 'equilibrium', 'equilibrium']
    saddle, focus = model.interior
    assert kinds([model.at(0, 0.42), saddle, focus]) == ['stable node', 'saddle', 'stable focus']
    inner, outer = model.cycles
    assert stabilities([inner, outer]) == ['unstable', 'stable']
    assert outer['min'][0] < inner['min'][0] < focus['point'][0] < inner['max'][0] < outer['max'][0]
    for Q, count in (0.475, 1), (0.477, 2), (0.522, 2), (0.523, 0):
        scene = model(Q=Q)
        assert len(scene.interior) == count and (scene.at(0, 0.42)['stability'] == 'stable') == (0.42 * Q > 0.2)
    assert near(model.change('fold', 'Q'), 1.64 - sqrt(1.64 ** 2 - 1.44))
    ends = [round(model.change(kind, 'Q'), 4) for kind in ('cycle-fold', 'hopf', 'homoclinic')]
    assert ends == [0.4816, 0.4822, 0.4836]
    assert len(model('One interior equilibrium').interior) == 1 and not model('No interior equilibrium').interior


def coexistence_ends_at(model, Q):
    hopf = only(model.changes('Q'), lambda p: p['kind'] == 'hopf')
    assert round(hopf['value'], 4) == Q < model.change('fold', 'Q') and hopf['criticality'] == 'subcritical'
    before, after = model(Q=Q - 0.0005), model(Q=Q + 0.0005)
    assert stabilities(before.interior) == ['unstable', 'stable']
    assert stabilities(after.interior) == ['unstable', 'unstable'] and not after.cycles


@claims('holling-tanner-c')
def polynomial_strong_allee(model):
    saddle, focus = model.interior
    assert divides(model, saddle, focus['point'], [0, 0], 1e5, u=0.01, v=-0.01)
    assert model.at(0, 0)['detail'] == 'zero-jacobian'
    # Ten times as long brings an orbit only ten times as near.
    early, late = (model.end(until, u=0.02, v=0.02) for until in (1e6, 1e7))
    assert close(early[0] / late[0], 10, 0.05)
    for M, S in (0.05, 0.15), (0.2, 0.1):
        only(model(M=M, S=S).ask('blowup', '--at', 'u=0,v=0')['directions'],
             lambda angle: near(angle, degrees(atan((M + S) / S))))
    assert round(model.change('fold', 'Q'), 2) == 0.27 and not model('Past the fold').interior
    coexistence_ends_at(model, 0.2643)
    u = focus['point'][0]
    hopf = model.change('hopf', 'S')
    assert near(hopf, u * (-3 * u * u + 1.9 * u + 0.055) / (u + 0.1)) and round(hopf, 2) == 0.06
    assert kinds(model('Past the Hopf point').interior) == ['saddle', 'unstable focus']


@claims('holling-tanner-d')
def allee_and_food(model):
    assert near(model.end(1e5, u=0.049, v=0), [0, 0]) and near(model.end(1e5, u=0.049, v=0.5), [0, 0.05])
    for Q, C, M in (0.2, 0.05, 0.05), (0.05, 0.01, 0), (0.35, 0.4, 0.3):
        assert model(Q=Q, C=C, M=M).at(0, C)['stability'] == 'stable'
    basin_shrinks(model, 'Q', (0.1, 0.2, 0.235), 0.244)
    assert stabilities(model('Small basin').cycles) == ['unstable'] and near(model('Prey lost').share(0, 0.05), 1)
    sectors = model.ask('blowup', '--towards', 'v=1')['sectors']
    assert only(sectors, lambda s: s['from'] < 90 and s['to'] > 0)['kind'] == 'hyperbolic'
    assert max(model.end(100, u=5, v=100)) < 1.05


@claims('holling-tanner-e')
def polynomial_weak_allee(model):
    for Q, count in (0.08, 1), (0.099, 1), (0.101, 2), (0.25, 2):
        found = model(Q=Q).interior
        assert len(found) == count and all(near((1 - e['point'][0]) * (e['point'][0] + 0.1), Q) for e in found)
        assert count == 1 or kind(found[0]) == 'saddle'
    light = model('Light predation')
    assert near(light.share(*light.interior[0]['point']), 1)
    assert divides(model, model.interior[0], model.interior[1]['point'], [0, 0], 1e6, u=0.01, v=-0.01)
    for A in 0.1, 0.2:
        assert near(model(A=A).change('fold', 'Q'), (1 + A) ** 2 / 4)
    coexistence_ends_at(model, 0.2918)
    assert len(model('Past the Hopf point').interior) == 2
    assert near(model('Past the Hopf point').share(0, 0), 1)
    assert model('At the fold').at(0.45, 0.45)['detail'] == 'saddle-node'
    assert near(model('Past the fold').share(0, 0), 1)
