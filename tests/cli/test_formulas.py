"""Closed forms, evaluated at other parameters than those that they were found at, against the numbers there."""
import cmath
import math
import re

from harness import cli, main, query
from models import ask, at, model


def value(text, names):
    functions = vars(math) | {'sqrt': cmath.sqrt, 'acos': cmath.acos, 'cos': cmath.cos,
                              'cbrt': lambda x: math.copysign(abs(x) ** (1 / 3), x.real)}
    return eval(text.replace('^', '**'), functions | names)


def assert_true_elsewhere(source, values):
    """Returns how many equilibria have formulas."""
    found = query('analyze', source, '--formulas')
    there = query('analyze', source, '--set', ','.join(f'{name}={number}' for name, number in values.items()))
    with_formulas = [equilibrium for equilibrium in found['equilibria'] if equilibrium['formulas']]
    for equilibrium in with_formulas:
        point = [value(text, values) for text in equilibrium['formulas']]
        eigenvalues = [complex(*pair) for pair in at(there['equilibria'], point)['eigenvalues']]
        names = values | dict(zip(found['variables'], point))
        if len(point) > 1:
            assert abs(value(equilibrium['trace_formula'], names) - sum(eigenvalues)) < 1e-7, equilibrium
            assert abs(value(equilibrium['determinant_formula'], names) - math.prod(eigenvalues)) < 1e-7, equilibrium
        for text in equilibrium['eigenvalue_formulas'] or []:
            assert min(abs(value(text, names) - other) for other in eigenvalues) < 1e-7, text
    return len(with_formulas)


def test_rational_equilibria():
    assert assert_true_elsewhere('rosenzweig-macarthur', dict(K=21, a=9, b=1.02, c=9.7, d=4.1, beta=0.29)) == 3
    assert assert_true_elsewhere('competition', dict(a1=1.6, a2=1.2, r1=0.3, r2=0.7, K1=9, K2=12)) == 4


def test_square_roots_keep_their_branches():
    assert assert_true_elsewhere('holling-tanner-e', dict(Q=0.24, B=0.2, A=0.11)) == 4
    assert assert_true_elsewhere('lorenz', dict(rho=25, sigma=9, beta=2.5)) == 3
    assert assert_true_elsewhere('henon', dict(a=1.3, b=0.25)) == 2
    conics = model("x' = x^2 + y^2 - a;y' = x^2 - b y^2 - (1 - b) x y;a = 2;b = 3")
    assert assert_true_elsewhere(conics, dict(a=3, b=2)) == 4


def test_cubics_with_three_real_roots_and_with_one():
    assert assert_true_elsewhere(model("x' = h + r x - x^3;y' = x - y;h = 0.2;r = 2"), dict(h=-0.1, r=1.5)) == 3
    assert assert_true_elsewhere(model("x' = h + r x - x^3;y' = x - y;h = 2;r = 1"), dict(h=3, r=-1)) == 1
    assert '0 = ' in cli('analyze', model("x' = h + x - x^3;h = 2"), '--formulas').stdout


def test_formulas_are_factored():
    centre = at(query('analyze', 'lotka-volterra', '--formulas')['equilibria'], [1, 1])
    assert centre['formulas'] == ['d/c', 'a/b']
    assert (centre['trace_formula'], centre['determinant_formula']) == ('0', 'a*d')
    assert centre['eigenvalue_formulas'] == ['sqrt(-1)*sqrt(a*d)', '-sqrt(-1)*sqrt(a*d)']
    saddle = query('analyze', 'competition', '--formulas')['equilibria'][2]
    assert saddle['determinant_formula'] == '-r1*r2*(a1 - 1)*(a2 - 1)/(a1*a2 - 1)'


def test_numbers_stay_exact_and_other_constants_stay_whole():
    assert ask('analyze', "x' = 8/3 - 0.125 x;x in [0, 30]", '--formulas')['equilibria'][0]['formulas'] == ['64/3']
    assert ask('analyze', "x' = exp(a) - pi x;a = 1", '--formulas')['equilibria'][0]['formulas'] == ['exp(a)/pi']


def test_an_origin_of_equations_that_do_not_factor():
    assert query('analyze', 'hopf', '--formulas')['equilibria'][0]['formulas'] == ['0', '0']


def test_a_coincidence_is_no_formula():
    """At a = 0 the origin is an equilibrium, but only then."""
    assert ask('analyze', "x' = a - x - x^5;a = 0", '--formulas')['equilibria'][0]['formulas'] is None


def test_what_has_no_formula_says_so():
    assert ask('analyze', "x' = a - x - exp(x);a = 2", '--formulas')['equilibria'][0]['formulas'] is None
    assert 'not ratios of polynomials' in cli('analyze', 'pendulum', '--formulas').stdout
    assert 'formulas' not in query('analyze', 'competition')['equilibria'][0]


def test_a_delay_has_coordinates_but_no_jacobian():
    inside = at(query('analyze', 'delay-both', '--formulas')['equilibria'], [1 / 6, 1 / 6])
    assert inside['formulas'] == ['1/(kappa + 1)'] * 2 and inside['trace_formula'] is None


def test_the_algebra_gives_up():
    n = 7
    lines = [f"x{i}' = 1 - " + ' - '.join(f'a{i}{j} x{j}' for j in range(n)) for i in range(n)]
    lines += [f'a{i}{j} = {3 if i == j else 0.1 + 0.01 * i * j}' for i in range(n) for j in range(n)]
    assert 'grew too long' in cli('analyze', model(';'.join(lines)), '--formulas').stdout


def test_latex_reads_back_as_the_same_equations():
    text = "x' = r_max x (1 - x/K1) - 2 beta x y/(1 + x^2);y' = -(mu - 1e-3) y + sqrt(x) y"
    values = ';r_max = 1;K1 = 3;beta = 0.5;mu = 1.2;x(0) = 1;y(0) = 1'
    latex = cli('analyze', model(text + values), '--latex').stdout
    assert r'r_{\mathrm{max}} x \left(1 - \frac{x}{K_{1}}\right) - \frac{2 \beta x y}{1 + x^{2}}' in latex
    equations = re.match(r'(?s).*?\\end\{align\*\}', latex)[0]
    original = cli('run', model(equations + values), '--until', 2).stdout
    assert cli('run', model(text + values), '--until', 2).stdout == original
    assert r'\lambda &= \pm \mathrm{i} \sqrt{a d}' in cli('analyze', 'lotka-volterra', '--latex').stdout
    assert r'x_{n+1} &= r x_{n}' in cli('analyze', 'logistic-map', '--latex').stdout


main(globals())
