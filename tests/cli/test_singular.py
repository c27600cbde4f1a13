"""Points where the equations are 0/0, end, or say nothing by their Jacobian."""
from math import e, erfc, exp

from harness import cli, close, main, query, write
from models import ask, at, doubted, end_of, model, near


def test_a_removable_point_takes_its_limit():
    # The rates of Hodgkin and Huxley, clamped where they are 0/0.
    gate = "V' = 0;m' = 0.1(V + 40)/(1 - exp(-(V + 40)/10)) * (1 - m);V(0) = -40;m(0) = 0"
    assert close(end_of(gate, 2)[1], 1 - exp(-2), 1e-8)
    assert close(end_of("x' = sin(x)/x;x(0) = 0", 0.001)[0], 0.001 - 1e-9 / 18, 1e-9)
    assert close(end_of("y' = sin(t)/t;y(0) = 0", 1)[0], 0.946083070367183, 1e-9)


def test_a_removable_point_is_no_nullcline_and_no_equilibrium():
    text = "x' = sin(x)/x;y' = -y;x in [-2, 2];y in [-1, 1]"
    assert ask('nullclines', text)['nullclines']['x'] == []
    assert ask('analyze', text)['equilibria'] == []


def test_a_pole_takes_no_limit():
    for rate in ['1/x', 'sin(x)/x^2']:
        assert not ask('run', f"x' = {rate};x(0) = 0", '--until', 1)['finished']


def test_equilibria_on_the_edge_of_the_domain():
    growth = ask('analyze', "m' = m^(2/3) - m;m in [0, 2]")['equilibria']
    assert [at(growth, [m])['stability'] for m in [0, 1]] == ['unstable', 'stable']
    assert at(ask('analyze', "x' = -x ln(x);x in [0, 3]")['equilibria'], [0])['stability'] == 'unstable'


def test_a_sink_on_the_edge_gets_its_basin():
    # The threshold is at x = 1.
    text = "x' = 2x^2.5/(1 + x^2.5) - x;y' = -y;x in [0, 4];y in [-1, 1]"
    basins = ask('basins', text, '--size', '80x10')
    assert close(at(basins['attractors'], [0, 0])['fraction'], 0.25, 1e-9) and basins['escaped'] == 0


def test_a_tank_empties_and_stays_empty():
    assert close(end_of("h' = -sqrt(h);h(0) = 1", 1)[0], 0.25, 1e-9)
    assert near(end_of("h' = -sqrt(h);h(0) = 1", 10), [0], 1e-9)


def test_a_sink_that_is_reached_in_finite_time_from_both_sides():
    for rate in ['-cbrt(x)', '-sign(x) sqrt(abs(x))']:
        assert near(end_of(f"x' = {rate};y' = -y;x(0) = 1;y(0) = 1", 10), [0, exp(-10)], 1e-12)


def test_an_orbit_that_runs_over_the_edge_ends_there():
    text = "x' = -1 - sqrt(x);y' = -y;x in [0, 1];y in [0, 1];x(0) = 1"
    assert not ask('run', text, '--until', 5)['finished']
    assert ask('basins', text, '--size', '8x8')['left_domain'] == 1


def test_extinction_into_a_point_without_rates():
    # SciPy's LSODA, in logarithms at each of these cell centres, loses both species from 205 of the 1600.
    text = "x' = x(1 - x) - 1.5x y/(x + y);y' = y(0.8x/(x + y) - 0.4);x in [0, 1];y in [0, 1]"
    basins = ask('basins', text, '--size', '40x40')
    assert [attractor['kind'] for attractor in basins['attractors']] == ['equilibrium'] * 2
    assert abs(at(basins['attractors'], [0, 0])['fraction'] * 1600 - 205) < 0.5
    assert basins['undecided'] == 0 and ask('analyze', text)['cycles'] == []


def test_prey_that_dies_out_in_finite_time_takes_its_predator_along():
    # SciPy, in the root of x, finds that it does from 374 of these 900 starts.
    text = "x' = x(1 - x) - sqrt(x) y;y' = y(sqrt(x) - 0.62);x in [0, 1.5];y in [0, 1]"
    basins = ask('basins', text, '--size', '30x30')
    assert round(at(basins['attractors'], [0, 0])['fraction'] * 900) == 374 and basins['doubts'] == []


def test_verdicts_beyond_the_normal_form():
    for rates, stability in [("x' = -x^3;y' = -y^3", 'stable'), ("x' = -x^3;y' = y^3", 'unstable'),
                             ("x' = y;y' = x^2", 'unstable'), ("x' = y;y' = -x^3", 'neutral'),
                             ("x' = y;y' = -x^3 - y^3", 'stable'), ("x' = x^2 - y^2;y' = 2x y", 'unstable'),
                             ("x' = -y - x sqrt(x^2 + y^2);y' = x - y sqrt(x^2 + y^2)", 'stable'),
                             ("x' = -y + x sqrt(x^2 + y^2);y' = x + y sqrt(x^2 + y^2)", 'unstable'),
                             ("x' = -cbrt(x);y' = -y", 'stable'), ("x' = abs(x);y' = -y", 'unstable')]:
        origin = at(ask('analyze', rates + ';x in [-1, 1];y in [-1, 1]')['equilibria'], [0, 0])
        assert origin['stability'] == stability, (rates, origin)


def test_populations_are_judged_from_their_own_side():
    rates = "x' = -x^2;y' = -y^2"
    assert at(ask('analyze', rates + ';x in [0, 1];y in [0, 1]')['equilibria'], [0, 0])['stability'] == 'stable'
    assert at(ask('analyze', rates + ';x in [-1, 1];y in [-1, 1]')['equilibria'], [0, 0])['stability'] == 'unstable'


def test_equations_that_are_undefined_everywhere_say_so():
    for rate in ['x(1 - x/K)', 'sqrt(-1 - x^2)', 'ln(K) x']:
        text = f"x' = {rate};y' = -y;K = 0"
        assert 'equilibria' in doubted(ask('analyze', text))
        assert 'undefined' in cli('analyze', model(text)).stdout


def test_erfc_keeps_its_tail():
    assert close(end_of("y' = erfc(a);a = 10;y(0) = 0", 1)[0], erfc(10), 1e-12)
    assert close(end_of("y' = y erfc(a)/b;a = 20;b = %r;y(0) = 1" % erfc(20), 1)[0], e, 1e-10)


def test_huge_and_tiny_jacobians():
    for size in [1e308, 1e-300]:
        found = ask('analyze', f"x' = a(y - x);y' = -a y;a = {size};x in [-0.1, 0.1];y in [-0.1, 0.1]")
        assert at(found['equilibria'], [0, 0])['stability'] == 'stable'


def test_an_orbit_ends_at_a_pole_away_from_zero():
    # The second keeps cos(y)/cos(x), so both rates become infinite at once.
    for text in ("x' = 1/(1.3 - x)\ny' = -y", "x' = tan(y)\ny' = tan(x)",
                 "x' = (1 + (y > 1))/(1.3 - x)\ny' = -y"):
        assert query('basins', write(text), '--size', '30x30', '--range', 'x=0.1:3', '--range', 'y=0.2:3')[
            'left_domain'] > 0.99


main(globals())
