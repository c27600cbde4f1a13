"""What the notes of the built-in models claim. Each module holds a topic, and this one the tools they share."""
from harness import close, only, query

CLAIMS = {}


def claims(*names):
    """Registers a check, which is called with each of these models."""
    def register(check):
        for name in names:
            assert name not in CLAIMS, name
            CLAIMS[name] = check
        return check
    return register


def assignments(values):
    return ','.join(f'{name}={value!r}' for name, value in values.items())


class Model:
    """A built-in model. Calling it gives a copy with a scenario or other values."""

    def __init__(self, name, options=()):
        self.name, self.options = name, tuple(options)
        self._analysis = None

    def __call__(self, scenario=None, **values):
        return Model(self.name, self.options + (('--scenario', scenario) if scenario else ())
                     + (('--set', assignments(values)) if values else ()))

    def window(self, **ranges):
        return Model(self.name, self.options + tuple(f'--range={n}={low}:{high}' for n, (low, high) in ranges.items()))

    def ask(self, command, *options):
        return query(command, self.name, *self.options, *options)

    @property
    def analysis(self):
        self._analysis = self._analysis or self.ask('analyze')
        return self._analysis

    @property
    def cycles(self):
        """From the shortest period to the longest."""
        return sorted(self.analysis['cycles'], key=lambda cycle: cycle['period'])

    @property
    def interior(self):
        return sorted((e for e in self.analysis['equilibria'] if min(e['point']) > 1e-9), key=lambda e: e['point'])

    @property
    def stable(self):
        return sorted(e['point'] for e in self.analysis['equilibria'] if e['stability'] == 'stable')

    def at(self, *point):
        return only(self.analysis['equilibria'], lambda e: near(e['point'], point))

    def orbit(self, until, steps=1000, **start):
        """Rows of the time and the variables."""
        return self.ask('run', '--until', until, '--step', until / steps,
                        *(('--from', assignments(start)) if start else ()))['rows']

    def end(self, until, **start):
        row = self.orbit(until, 1, **start)[-1]
        assert close(row[0], until, 1e-12), row
        return row[1:]

    def changes(self, vary):
        return self.ask('bifurcate', '--vary', vary)['points']

    def change(self, kind, vary):
        """The value of the only bifurcation of this kind."""
        return only(self.changes(vary), lambda p: p['kind'] == kind)['value']

    def values(self, kind, vary):
        return sorted(p['value'] for p in self.changes(vary) if p['kind'] == kind)

    @property
    def periods(self):
        """Of the stable cycles."""
        return [cycle['period'] for cycle in self.cycles if cycle['stability'] == 'stable']

    @property
    def is_chaotic(self):
        return self.ask('lyapunov')['chaotic']

    def basins(self, size=24):
        return self.ask('basins', '--size', f'{size}x{size}')

    def share(self, *point):
        """The fraction of the window that goes to an equilibrium."""
        return sum(a['fraction'] for a in self.basins()['attractors']
                   if a['kind'] == 'equilibrium' and near(a['point'], point, 1e-3))


def near(got, want, tolerance=1e-6):
    """Compares numbers or nested lists of them, absolutely below 1 and relatively above."""
    if isinstance(want, (list, tuple)):
        return len(got) == len(want) and all(near(a, b, tolerance) for a, b in zip(got, want))
    return close(got, want, tolerance, 1)


def kind(equilibrium):
    if equilibrium['type'] in ('node', 'focus'):
        return f"{equilibrium['stability']} {equilibrium['type']}"
    return equilibrium['type']


def kinds(equilibria):
    return [kind(equilibrium) for equilibrium in equilibria]


def stabilities(items):
    return [item['stability'] for item in items]


def growth(equilibrium):
    return max(re for re, _ in equilibrium['eigenvalues'])


def column(rows, index):
    return [row[index] for row in rows]


def swing(cycle):
    return cycle['max'][0] - cycle['min'][0]


def rising(values):
    return len(values) > 1 and all(a < b for a, b in zip(values, values[1:]))


def lap(model, until, **start):
    """The period of a closed orbit, and its rows over one period, without the repeated last one."""
    rows = model.orbit(until, 4000, **start)
    middle = (min(column(rows, 1)) + max(column(rows, 1))) / 2
    times = [a[0] + (b[0] - a[0]) * (middle - a[1]) / (b[1] - a[1])
             for a, b in zip(rows, rows[1:]) if a[1] < middle <= b[1]]
    period = times[1] - times[0]
    rows = model.orbit(period, 500, **start)
    assert near(rows[-1][1:], rows[0][1:], 1e-4), 'the orbit is not closed'
    return period, rows[:-1]


def means(rows):
    return [sum(values) / len(rows) for values in list(zip(*rows))[1:]]


def conserved(formula, rows):
    return all(near(formula(*row[1:]), formula(*rows[0][1:])) for row in rows)


def divides(model, saddle, one, other, until, **names):
    """Whether starts just either side of a saddle's stable manifold go to these two places."""
    assert kind(saddle) == 'saddle'
    (x, dx), (y, dy) = names.items()
    ends = [model.end(until, **{x: saddle['point'][0] + sign * dx, y: saddle['point'][1] + sign * dy})
            for sign in (1, -1)]
    return near(ends, [one, other], 1e-2)
