"""The classics from beyond ecology, the normal forms and the degenerate points."""
from math import atan, cos, degrees, dist, log, pi, sqrt

from harness import close, only

from . import claims, column, conserved, divides, kind, kinds, near, rising, stabilities


@claims('linear')
def linear(model):
    for scenario, want in (('Stable focus', 'stable focus'), ('Centre', 'center'), ('Unstable focus', 'unstable focus'),
                           ('Stable node', 'stable node'), ('Saddle', 'saddle'),
                           ('Repeated eigenvalue', 'stable node')):
        assert kind(model(scenario).at(0, 0)) == want
    assert len(model('Line of equilibria').analysis['equilibrium_curves']) == 1
    for a, d in (-2.1, 0), (-1.9, 0), (-0.01, 0), (0.01, 0), (2.1, 0), (1, -0.9), (1, -1.1), (2, 1):
        trace, determinant = a + d, a * d + 1
        want = ('stable ' if trace < 0 else 'unstable ') + ('node' if determinant < trace ** 2 / 4 else 'focus')
        assert kind(model(a=a, d=d).at(0, 0)) == ('saddle' if determinant < 0 else want)


@claims('harvesting')
def harvesting(model):
    assert stabilities([model.at(2), model.at(8)]) == ['unstable', 'stable']
    assert near(model.end(100, x=2.01), [8]) and min(column(model.orbit(20, x=1.99), 1)) < 0
    for r, K in (1, 10), (1.5, 8):
        fold, = model(r=r, K=K).changes('h')
        assert fold['kind'] == 'fold' and near([fold['value'], *fold['point']], [r * K / 4, K / 2])
    assert model('Greatest yield').at(5)['detail'] == 'semi-stable' and near(model('No harvest').stable, [[10]])
    assert near(model('Collapse').basins()['escaped'], 1) and min(column(model(h=2.51).orbit(200, x=12), 1)) < 0


@claims('van-der-pol')
def van_der_pol(model):
    cycle, = model.cycles
    assert cycle['stability'] == 'stable' and near(cycle['period'], 6.6632868593)
    for x in 0.01, 4:
        assert near(max(column(model.orbit(100, 4000, x=x, y=0), 1)[3000:]), cycle['max'][0], 1e-3)
    circle, = model(mu=0.01).cycles
    assert near([circle['period'], *circle['max']], [2 * pi, 2, 2], 1e-3)
    relaxed, = model('Relaxation').cycles
    assert rising([circle['period'], cycle['period'], relaxed['period']])
    assert near([relaxed['min'][0], relaxed['max'][0]], [-2, 2], 0.02)
    speeds = sorted(abs(y) for y in column(model('Relaxation').orbit(relaxed['period'], x=relaxed['max'][0], y=0), 2))
    assert speeds[-1] > 20 * speeds[len(speeds) // 2]


@claims('pendulum')
def pendulum(model):
    assert kinds([model.at(0, 0), model.at(pi, 0)]) == ['stable focus', 'saddle']
    assert divides(model, model.at(pi, 0), [2 * pi, 0], [0, 0], 200, theta=0, v=0.01)
    free = model('No friction')
    assert kind(free.at(0, 0)) == 'center' and conserved(lambda theta, v: v * v / 2 + 1 - cos(theta), free.orbit(20))
    assert [kind(model(omega=1.2, b=b).at(0, 0)) for b in (2.39, 2.41)] == ['stable focus', 'stable node']
    assert min(column(model('Overdamped').orbit(20), 1)) > 0


@claims('duffing')
def duffing(model):
    assert near(model.stable, [[-1, 0], [1, 0]]) and divides(model, model.at(0, 0), [1, 0], [-1, 0], 200, x=0.01, y=0)
    wells = [round(model.end(200, x=x, y=0)[0]) for x in (1.2, 1.8, 2.15)]
    assert wells == [1, -1, 1], wells
    # Without friction, the orbits that leave the saddle come back to it on either side.
    for side in 1, -1:
        rows = model('No friction').orbit(16, 4000, x=side * 1e-3, y=side * 1e-3)
        assert conserved(lambda x, y: y * y / 2 + x ** 4 / 4 - x * x / 2, rows)
        assert near(max(side * x for x in column(rows, 1)), sqrt(2), 1e-4) and dist(rows[-1][1:], (0, 0)) < 0.01
    assert near(model.change('pitchfork', 'a'), 0) and near(model('One well').stable, [[0, 0]])


@claims('fitzhugh-nagumo')
def fitzhugh_nagumo(model):
    rest, = model.stable
    small, large = (model.orbit(200, v=v, w=-0.62) for v in (-0.75, -0.5))
    assert max(column(small, 1)) < -0.7 and max(column(large, 1)) > 1.5
    assert near(small[-1][1:], rest) and near(large[-1][1:], rest)
    # The trace 1 - v² - εb vanishes.
    want = [(v + 0.7) / 0.8 - v + v ** 3 / 3 for v in (-sqrt(0.936), sqrt(0.936))]
    assert near([p['value'] for p in model.changes('I') if p['kind'] == 'hopf'], want)
    assert [round(current, 2) for current in want] == [0.33, 1.42]
    for scene in model(I=0.34), model('Firing'), model(I=1.41):
        assert not scene.stable and only(scene.cycles, lambda c: c['stability'] == 'stable')['max'][0] > 1.5
    blocked = model('Blocked')
    assert not blocked.cycles and near([blocked.end(500)], blocked.stable)


@claims('sir')
def sir(model):
    line, = model.analysis['equilibrium_curves']
    assert near(column(line, 1), [0] * len(line)) and min(line)[0] <= 0 and max(line)[0] >= 1
    peaks = []
    for scenario, beta in ('Flattened', 0.35), ('Outbreak', 0.6):
        rows = model(scenario).orbit(300, 6000)
        _, S, I = max(rows, key=lambda row: row[2])
        assert near(S, 0.2 / beta, 2e-3)
        peaks.append(I)
        _, S, I = rows[-1]
        assert near(I, 0) and S > 0.05 and near(S - 0.2 / beta * log(S / 0.99), 1)
    assert rising(peaks)
    for scene in model(beta=0.199), model('No outbreak'):
        assert rising(column(scene.orbit(50, 100), 2)[::-1])


@claims('lorenz')
def lorenz(model):
    assert stabilities(model.analysis['equilibria']) == 3 * ['unstable']
    one, other = model.orbit(40), model.orbit(40, x=-6.001)
    gaps = [dist(a, b) for a, b in zip(one, other)]
    assert near(gaps[0], 0.001) and max(gaps[:500]) > 20
    assert all(abs(x) < 25 and abs(y) < 30 and 0 < z < 55 for _, x, y, z in one + other)
    points = model.changes('rho')
    assert [p['kind'] for p in points] == ['pitchfork', 'homoclinic', 'hopf', 'hopf']
    assert near([p['value'] for p in points if p['kind'] != 'homoclinic'], [1, 470 / 19, 470 / 19])
    assert round(470 / 19, 2) == 24.74
    assert len(model(rho=24.7).stable) == len(model('Steady convection').stable) == 2
    assert near(model('No convection').stable, [[0, 0, 0]])


@claims('fold')
def fold(model):
    assert kinds([model.at(sqrt(0.5), 0), model.at(-sqrt(0.5), 0)]) == ['stable node', 'saddle']
    assert near(model.change('fold', 'mu'), 0) and model('At the fold').at(0, 0)['detail'] == 'saddle-node'
    assert not model('Bottleneck').analysis['equilibria']
    for mu in -0.02, -1e-4:
        time = pi / sqrt(-mu)
        assert close(max(t for t, x, _ in model(mu=mu).orbit(time, x=2, y=0) if x > -2), time, 0.05)


@claims('pitchfork')
def pitchfork(model):
    assert near(model.change('pitchfork', 'mu'), 0) and near(model('One equilibrium').stable, [[0, 0]])
    halved = model(a=0.5)
    assert near(halved.stable, [[-1, 0], [1, 0]]) and halved.at(0, 0)['stability'] == 'unstable'
    sub = model('Subcritical')
    for side in 1, -1:
        assert kind(sub.at(side * sqrt(0.5), 0)) == 'saddle'
        assert near(sub.end(100, x=side * 0.7), [0, 0]) and abs(sub.orbit(100, x=side * 0.71)[-1][1]) > 1
    assert len(model(a=-1).analysis['equilibria']) == 1


@claims('hopf')
def hopf(model):
    for a, want in (1, 'supercritical'), (-1, 'subcritical'):
        point, = model(a=a).changes('mu')
        assert near(point['value'], 0) and point['criticality'] == want
    grown = model(mu=0.32, a=0.5, omega=2)
    cycle, = grown.cycles
    assert stabilities([cycle, grown.at(0, 0)]) == ['stable', 'unstable']
    assert near([cycle['period'], *cycle['max']], [pi, 0.8, 0.8])
    assert kind(model('Stable focus').at(0, 0)) == 'stable focus'
    assert model('Weak focus').at(0, 0)['detail'] == 'weak-focus'
    sub = model('Subcritical')
    assert stabilities(sub.cycles) == ['unstable'] and near(sub.cycles[0]['max'], [0.5, 0.5])
    assert near(sub.end(100, x=0.49, y=0), [0, 0]) and dist(sub.orbit(100, x=0.51, y=0)[-1][1:], (0, 0)) > 1


@claims('degenerate')
def degenerate(model):
    assert model.at(0, 0)['detail'] == 'zero-jacobian'
    for scenario, a in ('Diagonal', 1.5), ('Steep', 3), ('Shallow', 0.75):
        line = degrees(atan(2 * a / 3))
        assert near(model(scenario).ask('blowup', '--at', 'x=0,y=0')['directions'], [0, line, 90, 180, 180 + line, 270])


@claims('quadratic')
def quadratic(model):
    wide = model.window(x=(-1000, 1000), y=(-1000, 1000)).analysis
    assert wide['complete'] and not wide['equilibria']
    assert dist(model.orbit(2, 2000)[-1][1:], (0, 0)) > 100
    for k in 5, 1.01:
        points = model(k=k).ask('infinity')['points']
        assert len(points) == 6
        for point in points:
            x, y = point['direction']
            assert near(abs(y / x), {'saddle': 0, 'node': sqrt(k - 1)}[point['type']])
        assert sum(point['type'] == 'saddle' for point in points) == 2
    for scene in model(k=0.99), model('Two points'):
        assert [point['type'] for point in scene.ask('infinity')['points']] == ['node', 'node']
