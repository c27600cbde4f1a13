"""Births, deaths and noise, against their exact means and variances. The slack is four standard errors."""
from math import exp, sqrt

from harness import SCRATCH, cli, main, query, rows
from models import ask, model

RUNS = 4000


def runs(text, until, *options):
    return ask('ensemble', text, '--runs', RUNS, '--until', until, *options)


def assert_moments(found, mean, variance, variable=0):
    assert found['finished'] == RUNS
    assert abs(found['mean'][variable] - mean) < 4 * sqrt(variance / RUNS), (found, mean)
    assert abs(found['sd'][variable] / sqrt(variance) - 1) < 6 / sqrt(2 * RUNS), (found, sqrt(variance))


def test_immigration_and_death_are_poisson_at_any_size():
    for individuals in 1, 30, 1000, 1e6:
        mean = 3 * (1 - exp(-2))
        assert_moments(runs("x' = 3 - x;x(0) = 0", 2, '--individuals', individuals), mean, mean / individuals)
    assert abs(runs("x' = 3 - x;x(0) = 0", 2, '--individuals', 1e12)['mean'][0] / mean - 1) < 1e-5


def test_an_endless_run_gives_up():
    done = cli('ensemble', model("x' = -x;x(0) = 1"), '--runs', 2, '--until', 1e99, '--individuals', 10, status=1)
    assert 'ran out of steps' in done.stderr


def test_births_and_deaths_do_not_cancel():
    for individuals in 20, 1e5:
        found = runs("x' = b x - d x;b = 2;d = 1;x(0) = 1", 1, '--individuals', individuals)
        assert_moments(found, exp(1), 3 * exp(1) * (exp(1) - 1) / individuals)


def test_a_term_that_leaves_one_variable_and_enters_another_is_one_event():
    text = "S' = -2S I;I' = 2S I - I;R' = I;S(0) = 0.9;I(0) = 0.1;R(0) = 0"
    for individuals in 50, 1e5:
        for row in rows(cli('run', model(text), '--individuals', individuals, '--until', 9)):
            assert abs(sum(row[1:]) - 1) < 1e-12 and min(row) >= 0, row


def test_the_share_that_dies_out():
    share = (1 - exp(-2)) ** 5
    found = runs("x' = -x;x(0) = 5", 2, '--individuals', 1)
    assert abs(found['extinct'][0] - share) < 4 * sqrt(share * (1 - share) / RUNS)


def test_seasons_events_and_delays_keep_the_mean():
    assert_moments(runs("x' = 5(1 + sin(2pi t));x(0) = 0", 1, '--individuals', 1), 5, 5)
    assert abs(runs("x' = 0;x(0) = 7;every 1: x = x/2", 1.5, '--individuals', 1)['mean'][0] - 3.5) < 0.04
    assert_moments(runs("x' = x(t - 1);x(0) = 4", 1, '--individuals', 1), 8, 4)


def test_a_generation_of_a_map_is_poisson():
    assert_moments(runs('x(n+1) = 1.5x(n);x(0) = 4', 1, '--individuals', 1), 6, 6)


def test_noise_is_itos():
    assert_moments(runs("x' = -x;x(0) = 1;noise x: 0.5", 3), exp(-3), 0.125 * (1 - exp(-6)))
    assert_moments(runs("x' = x/2;x(0) = 1;noise x: 0.2x", 1), exp(0.5), exp(1) * (exp(0.04) - 1))


def test_one_line_is_one_source():
    shared = rows(cli('run', model("x' = 0;y' = 0;x(0) = 0;y(0) = 0;noise x, y: 1, -2"), '--until', 1))
    assert all(abs(y + 2 * x) < 1e-12 for _, x, y in shared) and shared[-1][1] != 0
    _, x, y = rows(cli('run', model("x' = 0;y' = 0;x(0) = 0;y(0) = 0;noise x: 1;noise y: 1"), '--until', 1))[-1]
    assert x != y


def test_the_seed_decides_and_the_threads_do_not():
    def ensemble(*options):
        return query('ensemble', 'enrichment-extinction', '--runs', 200, '--until', 1, *options)
    assert ensemble('--threads', 1) == ensemble('--threads', 3) != ensemble('--seed', 2)
    for threads in 1, 3:
        cli('plot', 'enrichment-extinction', '--threads', threads, '-o', f'{threads}.png')
    assert (SCRATCH / '1.png').read_bytes() == (SCRATCH / '3.png').read_bytes()


def test_a_small_change_moves_a_run_a_little():
    def path(*options):
        text = "x' = r x(1 - x);r = 1;x(0) = 0.5"
        done = cli('run', model(text), '--individuals', 1e4, '--until', 10, '--step', 0.1, *options)
        return [x for _, x in rows(done)]

    def distance(*options):
        return sum(abs(a - b) for a, b in zip(path(), path(*options)))
    assert distance('--set', 'r=1.001') < distance('--seed', 2) / 10


def test_what_cannot_be_counted_is_refused():
    assert 'negative' in cli('run', model("x' = 1;x(0) = -1"), '--individuals', 5, status=1).stderr
    assert cli('ensemble', model("x' = 1"), status=1).stderr


main(globals())
