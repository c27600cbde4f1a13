"""Every built-in model is complete and opens, and what its note says is true. The claims are in claims/."""
import re
from functools import partial
from pathlib import Path

from claims import CLAIMS, Model
from claims import beyond, chance, chaos, delays, generations, holling_tanner  # noqa: F401, the topics fill CLAIMS
from claims import observations, predators, seasons  # noqa: F401
from harness import main, query

DATA = Path(__file__).resolve().parents[2] / 'data'
MODELS = query('list')['models']
NAMES = [model['name'] for model in MODELS]
NUMBER = r'-?[\d.]+(?:/\d+)?'


def source(name):
    return (DATA / 'models' / f'{name}.sx').read_text(encoding='utf-8')


def lines(pattern, text):
    return re.findall(f'^{pattern}', text, re.MULTILINE)


def number(text):
    above, _, below = text.partition('/')
    return float(above) / float(below or 1)


def test_every_file_is_listed_once():
    files = sorted(path.name for path in (DATA / 'models').glob('*.sx'))
    assert sorted(lines(r'([\w-]+)$', (DATA / 'library.txt').read_text(encoding='utf-8'))) == sorted(NAMES)
    assert sorted(f'{name}.sx' for name in NAMES) == files
    assert re.findall('<file>models/(.*)</file>', (DATA / 'models.gresource.xml').read_text(encoding='utf-8')) == files
    assert len({model['title'] for model in MODELS}) == len(MODELS)


def test_every_model_has_its_claims_checked():
    assert set(CLAIMS) == set(NAMES), set(CLAIMS) ^ set(NAMES)


def test_every_model_has_a_note_and_labels():
    for name in NAMES:
        text = source(name)
        notes = lines('note: (.+)', text)
        assert 1 <= len(notes) <= 2 and len(''.join(notes)) <= 330, name
        named = lines(r"(\w+)(?:'|\([nt]\+1\)) =", text) + lines(rf'(\w+) = {NUMBER}(?: in |$)', text)
        assert named and set(named) <= set(lines(r'label (\w+): \S', text)), name


def test_values_lie_on_their_sliders():
    for name in NAMES:
        text = source(name)
        assert not lines(rf'\w+ = {NUMBER} *(?:#|$)', text), f'{name} has a parameter without a range'
        sliders = lines(rf'(\w+) = ({NUMBER}) in \[({NUMBER}), ({NUMBER})\]', text)
        scenarios = ', '.join(lines('scenario .*?: (.*)', text))
        assert sliders, name
        for parameter, default, low, high in sliders:
            for value in [default] + re.findall(rf'\b{parameter} = ({NUMBER})', scenarios):
                assert number(low) <= number(value) <= number(high), (name, parameter, value)


def test_every_scenario_opens():
    for model in MODELS:
        assert len(model['scenarios']) >= 2, model['name']
        for scenario in model['scenarios']:
            assert len(Model(model['name'])(scenario).ask('run')['rows']) > 20, (model['name'], scenario)


main([(name, test) for name, test in globals().items() if name.startswith('test_')]
     + [(name, partial(check, Model(name))) for name, check in CLAIMS.items()])
