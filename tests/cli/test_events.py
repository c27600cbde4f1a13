"""Events, against values that can be worked out by hand."""
from math import exp, log

from harness import cli, close, main, rows
from models import ask, doubted, end_of, model, near


def test_a_ball_bounces_until_its_events_pile_up():
    text = "h' = v;v' = -2;h(0) = 1;v(0) = 0;when h < 0: v = -v/2"
    assert near(end_of(text, 1.5), [0.25, 0], 1e-8)
    done = cli('run', model(text), '--until', 5, '--step', 0.001)
    assert 'pile' in done.stderr and close(rows(done)[-1][0], 3, 1e-3)


def test_no_bouncing_ball_is_said_to_escape():
    for kept in 0.2, 0.8, 0.97:
        found = ask('basins', f"h' = v;v' = -9.8;when h < 0: v = -{kept}v;h in [0, 5];v in [-5, 5]", '--size', '16x16')
        assert found['escaped'] == 0 and 'basins' in doubted(found)


def test_spikes_that_come_ever_faster_do_not_pile_up():
    assert len(end_of("v' = t;v(0) = 0;when v > 1: v = 0", 150)) == 1


def test_right_sides_use_the_values_from_before():
    assert near(end_of("x' = 0;y' = 0;x(0) = 1;y(0) = 2;every 1: x = y, y = x", 1.5), [2, 1], 0)


def test_events_that_come_together_go_by_their_lines():
    assert near(end_of("x' = 0;x(0) = 1;every 1: x = x + 1;every 1: x = 3x", 1.5), [6], 0)


def test_doses_build_up_to_a_cycle():
    (cycle,) = ask('analyze', "c' = -c/4;every 6: c = c + 1;c in [0, 2]")['cycles']
    assert close(cycle['max'][0], 1 / (1 - exp(-1.5)), 1e-6) and close(cycle['multipliers'][0][0], exp(-1.5), 1e-5)


def test_a_cycle_through_a_reset_has_its_multiplier():
    found = ask('analyze', "v' = 2 - v;u' = -u;when v > 1: v = 0, u = u + 1;v in [0, 1.1];u in [0, 3];v(0) = 0")
    (cycle,) = found['cycles']
    assert close(cycle['period'], log(2), 1e-6) and close(cycle['multipliers'][0][0], 0.5, 1e-3)
    assert 'cycles' in doubted(found)


def test_a_sensitive_cascade_is_placed_well():
    """The value is from SciPy, in the logarithm of I."""
    text = ("S' = 0.02(1 - S) - 1800S I;I' = 1800S I - 100.02I;every 2: S = (1 - p)S;p = 0.12 in [0.1, 0.2];"
            "S in [0, 0.1];I in [0, 0.001];S(0) = 0.05;I(0) = 0.0001")
    points = [point for point in ask('bifurcate', text, '--vary', 'p')['points'] if 0.115 < point['value'] < 0.12]
    assert [point['kind'] for point in points] == 2 * ['period-doubling'] and close(points[1]['value'], 0.116689, 2e-5)


def test_events_work_with_delays():
    assert near(end_of("x' = -x(t - 1);x(0) = 1;every 0.5: x = x + 1", 0.75), [1.25], 1e-9)


main(globals())
