"""Models as books, slides and scripts write them."""
import math
import random

from harness import SCRATCH, cli, close, main, query, rows, write
from models import near

VALUES = {'x': 0.7, 'y': 1.3, 'a': 0.4, 'K': 2.5, 'beta': 1.1}
FUNCTIONS = {'sin': math.sin, 'cos': math.cos, 'exp': math.exp, 'sqrt': math.sqrt, 'abs': abs}
SUM, PRODUCT, POWER, ATOM = range(4)


def random_formula(rng, depth):
    if depth == 0:
        return rng.choice([*VALUES, *VALUES, 'pi', 2, 3, 0.5])
    kind = rng.choice(['+', '-', '*', '*', '*', '/', '^', 'minus', *rng.sample(list(FUNCTIONS), 2)])
    first = random_formula(rng, depth - 1)
    if kind == '^':
        return kind, first, rng.choice([2, 3])
    return (kind, first, random_formula(rng, rng.randrange(depth))) if kind in '+-*/' else (kind, first)


def value(formula):
    if not isinstance(formula, tuple):
        return VALUES.get(formula, math.pi if formula == 'pi' else formula)
    kind, *parts = formula[0], *map(value, formula[1:])
    if kind in '+-*/^':
        a, b = parts
        return a + b if kind == '+' else a - b if kind == '-' else a * b if kind == '*' else (
            a / b if kind == '/' else a**b)
    return -parts[0] if kind == 'minus' else FUNCTIONS[kind](parts[0])


class Plain:
    times, over, power, names = '*', '/', '^', {}

    def bracket(self, text):
        return f'({text})'

    def write(self, formula, least=SUM):
        text, level = self.bare(formula)
        return text if level >= least else self.bracket(text)

    def bare(self, formula):
        if not isinstance(formula, tuple):
            return self.names.get(formula, str(formula)), ATOM
        kind, *parts = formula
        if kind in '+-':
            return f'{self.write(parts[0])} {kind} {self.write(parts[1], PRODUCT)}', SUM
        if kind == 'minus':
            return '-' + self.write(parts[0], PRODUCT), SUM
        if kind in '*/^':
            return {'*': self.product, '/': self.quotient, '^': self.raised}[kind](*parts)
        return self.call(kind, parts[0])

    def product(self, left, right):
        return self.write(left, PRODUCT) + self.times + self.write(right, POWER), PRODUCT

    def quotient(self, above, below):
        return self.write(above, PRODUCT) + self.over + self.write(below, POWER), SUM

    def raised(self, base, exponent):
        return self.write(base, ATOM) + self.power + str(exponent), POWER

    def call(self, name, argument):
        return f'{name}({self.write(argument)})', ATOM

    def equation(self, name, formula):
        return f"{name}' = {formula}"

    def setting(self, name, number, start):
        return f'{self.names.get(name, name)}{"(0)" if start else ""} = {number}'

    def join(self, equations, settings):
        return '\n'.join(equations + settings)


class Blackboard(Plain):
    names = {'beta': 'β', 'pi': 'π'}

    def product(self, left, right):
        first, second = self.write(left, PRODUCT), self.write(right, POWER)
        is_call = second[:3] in ('sin', 'cos', 'exp')
        return first + ('·' if second[0] in '0123456789|√' else ' ' if is_call else '') + second, PRODUCT

    def raised(self, base, exponent):
        return self.write(base, ATOM) + '²³'[exponent - 2], POWER

    def call(self, name, argument):
        if name == 'abs':
            return f'|({self.write(argument)})|' if isinstance(argument, tuple) else f'|{self.write(argument)}|', SUM
        if name == 'sqrt':
            return '√' + self.bracket(self.write(argument)), SUM
        return (f'{name} {argument}', SUM) if argument in ('x', 'y') else super().call(name, argument)

    def equation(self, name, formula):
        return f'{name[0]}\u0307{name[1:]} = {formula}'.replace('-', '−')

    def join(self, equations, settings):
        return ',  '.join(equations) + '\n' + '; '.join(settings) + ';'


class Latex(Plain):
    names = {'beta': r'\beta', 'pi': r'\pi'}

    def bracket(self, text):
        return rf'\left({text}\right)'

    def product(self, left, right):
        second = self.write(right, POWER)
        return self.write(left, PRODUCT) + (r' \cdot ' if second[0].isdigit() else r'\,') + second, PRODUCT

    def quotient(self, above, below):
        return rf'\frac{{{self.write(above)}}}{{{self.write(below)}}}', POWER

    def raised(self, base, exponent):
        return f'{self.write(base, ATOM)}^{{{exponent}}}', POWER

    def call(self, name, argument):
        inner = self.write(argument)
        return {'abs': rf'\left|{inner}\right|', 'sqrt': rf'\sqrt{{{inner}}}',
                'exp': f'e^{{{inner}}}'}.get(name, '\\' + name + self.bracket(inner)), POWER

    def equation(self, name, formula):
        return rf'\frac{{\mathrm{{d}}{name}}}{{\mathrm{{d}}t}} &= {formula}'

    def join(self, equations, settings):
        return '\\begin{align}\n' + ', \\\\\n'.join(equations) + '.\n\\end{align}\n$' + '$, $'.join(settings) + '$'


class Matlab(Plain):
    times, over, power = '.*', './', '.^'

    def equation(self, name, formula):
        return f'd{name}dt = {formula};  % the rate of {name}'


class Python(Plain):
    power, names = '**', {'pi': 'math.pi'}

    def call(self, name, argument):
        return super().call('np.' + name, argument)

    def equation(self, name, formula):
        return f'd{name}_dt = {formula}'


class Mathematica(Plain):
    times, names = '*', {'pi': 'Pi', 'x': 'x[t]', 'y': 'y[t]'}

    def call(self, name, argument):
        return f'{name.capitalize()}[{self.write(argument)}]', ATOM

    def equation(self, name, formula):
        return f"{name}'[t] == {formula}"

    def setting(self, name, number, start):
        return f'{name}[0] == {number}' if start else f'{name} = {number}'

    def join(self, equations, settings):
        return '{' + ',\n '.join(equations) + '}\n' + '; '.join(settings)


class Unsolved(Plain):
    def equation(self, name, formula):
        return f'2(d{name}/dt - ({formula})) + x = x + a {name}\' - a({formula})'


def test_a_model_printed_in_each_notation_reads_back_as_the_same_field():
    rng = random.Random(1)
    for _ in range(12):
        formulas = []
        while len(formulas) < 30:
            formula = random_formula(rng, rng.randint(1, 4))
            try:
                formulas += [formula] * (abs(value(formula)) < 1e4)
            except (ValueError, ZeroDivisionError, OverflowError):
                pass
        # With x and y at rest, each w(1) is its formula's value.
        for notation in Plain(), Blackboard(), Latex(), Matlab(), Python(), Mathematica(), Unsolved():
            equations = [notation.equation(name, '0*a') for name in 'xy']
            equations += [notation.equation(f'w{k}', notation.write(formula)) for k, formula in enumerate(formulas)]
            settings = [notation.setting(name, number, name in 'xy') for name, number in VALUES.items()]
            settings += [notation.setting(f'w{k}', 0, True) for k in range(len(formulas))]
            done = cli('run', write(notation.join(equations, settings)), '--until', 1, '--step', 1)
            for got, formula in zip(rows(done)[-1][3:], formulas, strict=True):
                assert close(got, value(formula), 1e-9, 1), (notation.write(formula), got, value(formula))


def orbit(text, *options):
    return cli('run', write(text), *(options or ('--until', 1, '--step', 0.5)))


def assert_same(text, plain):
    for ours, theirs in zip(rows(orbit(text)), rows(orbit(plain)), strict=True):
        assert near(ours, theirs, 1e-10), (text, ours, theirs)


def test_equations_of_higher_order():
    starts, plain = "; x(0) = 1; x'(0) = 2; m = 2; c = 3", "x' = v\nv' = (cos(t) - 3*v - x)/2\nx(0) = 1\nv(0) = 2"
    for text in ["mx'' + cx' + x = cos t", 'mẍ + cẋ = cos t − x', 'm d²x/dt² + c dx/dt + x - cos t = 0',
                 r'\cos t = m\ddot x + c\dot{x} + x', r"m\frac{d^2x}{dt^2} + c x^{\prime} + x = \cos t",
                 "m x''[t] + c x'[t] + x[t] == Cos[t]", "x''(t) = (cos(t) - c*x'(t) - x(t))/m"]:
        assert_same(text + starts, plain)
    assert query('analyze', write("y''' = -y'' - y' - y"))['variables'] == ['y', "y'", "y''"]
    assert near(rows(orbit("x'' = 0", '--from', "x=1,x'=2", '--until', 3, '--step', 3))[-1], [3, 7, 2], 1e-10)


def test_more_ways_to_write_one_equation():
    plain = "N' = 2*N*(1 - N/3)\nN(0) = 1"
    for text in ['(1/N) dN/dt = r(1 - N/K)', 'KdN/dt = rN(K - N)', 'dN <- r*N*(1 - N/K)', 'Ndot = rN - ...\n rN^2/K',
                 '𝑑𝑁/𝑑𝑡 = 𝑟𝑁(1 − 𝑁/𝐾)', 'd/dt N = rN\n  - rN²/K', r'\left\{ \dot N = r N (1 - \tfrac13 N) \right.',
                 "(1)  N' = rN(1 - N/3,000,000*1e6)", "N' = rN (t < 9) (1 - N/K)",
                 r"N' = \sqrt[3]{8} N (\sin^2 t + \cos^2 t - N/K)"]:
        assert_same(text + '\nr = 2, K = 3, N(0) = 1', plain)


def test_a_rate_can_be_used_in_another_equation():
    assert_same("S' = -SI; I' = SI - I; R' = -S' - I'", "S' = -S*I\nI' = S*I - I\nR' = I")


def test_names_that_were_helpers_stay_helpers():
    for text in ["x' = dxdt\ndxdt = -x", "x' = -dydt*x\ndydt = 1", "x' = -ż*x\nż = 1", "x' = -x*dx/dt\ndx = 2\ndt = 2",
                 "x' = -xy\nxy = x\ny = 5", "x' = -x*Pi\nPi = 1", "x' = -x[t/t0 - t/t0 + 1]\nt0 = 1",
                 "x' = -x*min(1,100,200)", "x' = -x*(x > 0 || x < 0)"]:
        assert_same(text, "x' = -x")


def test_what_is_ambiguous_is_refused_with_its_cause():
    for text, words in [("x' = abc; a = 1; ab = 2; bc = 3; c = 4", 'ab*c or a*bc'), ("x' = t % 2", 'mod('),
                        ("x' = r; r = 5%", '0.05'), ("x' = sin x/2", 'argument of “sin”'),
                        ("x' = sin x y; y' = 1", 'argument of “sin”'), ("x' = |2|x| - 1|", 'bars'),
                        ("x' = a/ax; a = 1", 'a/(a*x)'), ("x' = x^ax; a = 1", 'exponent'), ("x' = x/1,000", '1000'),
                        ("x' = sin^-1 x", 'inverse'), ("x'^2 = x", "not linear in x'"), ("x' = cost", 'cos(t)'),
                        ('dy/dx = t', '“x”'), ('dy/dx = 1; dz/dt = 1', 'earlier'), (r"x' = \int x", r'\int'),
                        ("x' = 1; y' = 1; x(0) = 1; y(1) = 1", 'one time'), ("x' = x'(t - 1)", 'delayed'),
                        ("x'/(-(0x')) = 1", "not linear in x'")]:
        assert words in cli('run', write(text), status=1).stderr, text


def test_what_is_often_meant_otherwise_gets_a_warning():
    for text, words in [("x' = e x", '2.718'), ("x' = -x  (1.2)", 'factor'), ("x' = min(x, 1,000)", 'thousands')]:
        assert words in orbit(text).stderr, text
    for text in "x' = xe^{-t}", "x' = np.e*x", "x' = e x; e = 1", "x' = sin (2)":
        assert not orbit(text).stderr, text


def test_unknown_names_are_told_together_and_taken_apart():
    for text, names in [("N' = rN(1 - N/K) - aNP/(1 + ahN); P' = eaNP/(1 + ahN) - mP", 'r K a h e m'),
                        ("S' = -betaSI; I' = betaSI - gammaI", 'beta gamma'),
                        ("y' = Vmax y/(Km + y) - decay y", 'Vmax Km decay'), ("mx'' + kx = Fcos(wt)", 'm k F w'),
                        ("x_1' = r_1x_1 - a12x_1x_2; x_2' = e x_1", 'r_1 a12 e')]:
        message = cli('run', write(text), status=1).stderr
        assert [word.split('”')[0] for word in message.split('“')[1:]] == names.split(), message
        orbit(text + '\n' + '; '.join(f'{name} = 1' for name in names.split()))


def test_time_runs_from_any_value():
    for text, first, last, solution in [("y' = x - y; y(0) = 1; x in [-2, 1]", -2, 1, lambda x: x - 1 + 2 / math.e**x),
                                        ('dy/dx = y/x; y(1) = 2; x in [0.5, 3]', 0.5, 3, lambda x: 2 * x),
                                        ("y' = (t > 1901); y(1900) = 1; t in [1902, 1904]", 1902, 1904,
                                         lambda t: t - 1900),
                                        ("y' = y(t - 2)\nhistory y: t\nt in [-1, 1]", -1, 1,
                                         lambda t: (t - 2)**2 / 2 - 5.5)]:
        table = rows(orbit(text, '--step', 0.5))
        assert table[0][0] == first and table[-1][0] == last, table
        assert all(close(y, solution(t), 1e-9, 1) for t, y in table), (text, table)
    assert orbit('dy/dx = y').stdout.startswith('x,y\n')
    assert 'x = -1' in orbit('dy/dx = -y^2; y(0) = 1; x in [-2, 1]', '--step', 0.3).stderr.replace('−', '-')


def test_saving_keeps_the_authors_text():
    text = '\\dot x &= \\alpha x - xy \\\\\n$\\alpha = \\frac12$, b = 2; % rates\nẏ = y(x - b)\n'
    cli('convert', write(text), '--set', 'alpha=3,b=4', '-o', 'saved.sx')
    saved = (SCRATCH / 'saved.sx').read_text()
    assert saved.startswith(text.replace('\\frac12', '3 in [0, 1]').replace('2;', '4 in [0, 5];')), saved
    assert 'format: 3' in saved
    assert near(query('analyze', 'saved.sx')['equilibria'][-1]['point'], [4, 3], 1e-9)
    cli('convert', write("dx(t)/dt = a*x(t) # plain\na = 0,5\nx(0) = 1"), '-o', 'saved.sx')
    assert 'format: 1' in (SCRATCH / 'saved.sx').read_text()


main(globals())
