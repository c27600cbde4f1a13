"""Births and deaths. The slack is four standard errors of the runs."""
from math import sqrt

from . import Model, claims, near


def runs(model, *options):
    return model.ask('ensemble', '--runs', 2000, *options)


def equations(model):
    return Model(model.name, ('--individuals', 0))


def is_share(got, want):
    return abs(got - want) < 4 * sqrt(want * (1 - want) / 2000)


@claims('enrichment-extinction')
def enrichment_extinction(model):
    (cycle,) = model.cycles
    assert 10 * max(cycle['min']) < 0.2
    assert runs(model)['extinct'][1] > 0.99 and max(runs(model('Damped'))['extinct']) < 0.1
    assert near(runs(model, '--individuals', 1e7, '--until', 2)['mean'], equations(model).end(2), 0.01)


@claims('birth-death')
def birth_death(model):
    assert round(0.8 ** 3, 2) == 0.51
    assert is_share(runs(model, '--until', 35)['extinct'][0], 0.8 ** 3)
    assert is_share(runs(model('Ten founders'), '--until', 35)['extinct'][0], 0.8 ** 10)


@claims('minor-outbreak')
def minor_outbreak(model):
    assert equations(model).end(25)[0] < 250
    assert is_share(runs(model, '--until', 7)['extinct'][1], 0.5)
    assert is_share(runs(model('Five cases'), '--until', 7)['extinct'][1], 0.5 ** 5)
