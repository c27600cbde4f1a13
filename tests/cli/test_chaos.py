"""Lyapunov exponents. Those of Lorenz's system are from Sprott's Chaos and Time-Series Analysis (2003)."""
from math import log

from harness import close, main
from models import ask, near


def test_exponents_that_are_known():
    for text, want, slack in [('x(n+1) = 4x(n)(1 - x(n));x(0) = 0.123', [log(2)], 0.01),
                              ('x(n+1) = 2.5x(n)(1 - x(n));x(0) = 0.1', [log(0.5)], 1e-6),
                              ("r' = r(1 - r^2);a' = 1 + cos(a)/2;r(0) = 0.5;a in [0, 2pi] periodic", [0, -2], 1e-3),
                              ("x' = -3x + cos(t)", [-3], 1e-4),
                              ("x' = 10(y - x);y' = x(28 - z) - y;z' = x y - 8z/3", [0.906, 0, -14.572], 0.02)]:
        found = ask('lyapunov', text)
        assert near(found['exponents'], want, slack) and found['chaotic'] == (want[0] > 0), (text, found)


def test_the_exponent_of_a_delay_at_rest_is_its_rightmost_root():
    assert close(ask('lyapunov', "x' = -exp(-0.5) x(t - 0.5)")['exponents'][0], -1, 0.01)


def test_a_torus_is_not_chaos():
    text = "a' = 1 + sin(b)/4;b' = sqrt(2);r' = 1 - r;a in [0, 2pi] periodic;b in [0, 2pi] periodic"
    assert not ask('lyapunov', text)['chaotic']


def test_an_attractor_in_many_variables_is_listed_once():
    # Lorenz's model of 1996 has one attractor at this forcing.
    text = ';'.join(f"x{i}' = (x{(i + 1) % 12} - x{(i - 2) % 12})*x{(i - 1) % 12} - x{i} + 8;x{i} in [-12, 15]"
                    for i in range(12))
    found = ask('basins', text, '--size', '32x32')
    assert len(found['attractors']) == 1 and found['undecided'] < 0.01, found


def test_mirrored_chaotic_attractors_stay_apart():
    # They merge at a = 3 sqrt(3)/2 = 2.598.
    found = ask('basins', 'x(n+1) = 2.58x(n) - x(n)^3;x in [-1.5, 1.5]')
    assert [a['detail'] for a in found['attractors']] == ['chaotic', 'chaotic'], found


main(globals())
