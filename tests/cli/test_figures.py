"""Annotations, grids, the figures of the library and animations, through the command line."""
import struct
import zlib
from functools import partial

from harness import SCRATCH, cli, main, query, write

VOLTERRA = ("x' = x(a - y)\ny' = y(x - d)\nH = d ln(x) - x + a ln(y) - y\na = 1\nd = 2\n"
            "x in [0, 6]\ny in [0, 4]\norbit: x = 3, y = 1\n")
DRAWINGS = ['text x = 5, y = 3; "#1; $\\alpha$ = {a/d}"; red', 'point x = d, y = 3', 'line y = 2', 'tick x = d + 0.5',
            'curve x y = 4', 'region x < 1, y < x', 'rate x + y', 'equilibrium x > 0; "E"; offset 9, -9',
            'orbit 1; green', 'nullcline x; "N"']


def picture(*arguments, name='figure.png'):
    done = cli('plot', *arguments, '-o', name, *(['--dpi', 48] if name.endswith('png') else []))
    assert not done.stderr, done.stderr
    return (SCRATCH / name).read_bytes()


def pixels(png):
    """Without the chunk that holds the scene."""
    found, at = b'', 8
    while at < len(png):
        length, kind = struct.unpack('>I4s', png[at:at + 8])
        found += png[at + 8:at + 8 + length] if kind == b'IDAT' else b''
        at += length + 12
    return found


def frames(gif):
    """The compressed data of each."""
    found, at = [], 13 + (3 << ((gif[10] & 7) + 1) if gif[10] & 128 else 0)
    while gif[at] != 0x3b:
        is_image = gif[at] == 0x2c
        at += 11 + (3 << ((gif[at + 9] & 7) + 1) if gif[at + 9] & 128 else 0) if is_image else 2
        start = at
        while gif[at]:
            at += gif[at] + 1
        found += [gif[start:at]] if is_image else []
        at += 1
    return found


def library_figure(model, figure):
    drawn = picture(model, '--figure', figure)
    assert pixels(drawn) != pixels(picture(model, name='plain.png'))
    assert pixels(picture('figure.png', name='again.png')) == pixels(drawn)


def test_each_annotation_shows_and_can_be_hidden():
    model = write(VOLTERRA)
    plain = pixels(picture(model))
    assert len({plain, *(pixels(picture(model, '--draw', text)) for text in DRAWINGS)}) == len(DRAWINGS) + 1
    assert pixels(picture(model, '--draw', DRAWINGS[5], '--hide', 'annotations')) == plain


def test_annotations_follow_the_parameters():
    model = write(VOLTERRA)
    by_formula, by_number = (pixels(picture(model, '--set', 'a=1.5', '--draw', f'point x = 5, y = {y}; "{label}"'))
                             for y, label in (('2a', '{a}'), ('3', '1.5')))
    assert by_formula == by_number


def test_annotations_go_where_their_axes_are():
    model = write(VOLTERRA + 't in [0, 9]\nvary: a in [0.5, 2]')
    views = {view: pixels(picture(model, '--view', view)) for view in ('plane', 'time', 'bifurcations')}
    for text, shown in [('region 1 < t < 3', {'time'}), ('region a > 1', {'bifurcations'}),
                        ('region x < y', {'plane'}), ('region x < 1', set(views)), ('tick x = a', {'plane', 'time'})]:
        assert {view for view, plain in views.items()
                if pixels(picture(model, '--view', view, '--draw', text)) != plain} == shown, text


def test_a_line_follows_the_parameter_of_the_diagram():
    model = write(VOLTERRA + 'vary: a in [0.5, 2]\nupright: x in [0, 4]\nview: bifurcations')
    varying, flat = (pixels(picture(model, '--draw', f'line x = {formula}; "L"')) for formula in ('a', '1'))
    assert varying != flat


def test_the_caption_of_a_grid_has_only_the_shared_values():
    model = write(VOLTERRA)
    one, other = (pixels(picture(model, '--set', value, '--values', '--compare', 'a=1', '--compare', 'a=2'))
                  for value in ('a=0.5', 'a=1.5'))
    assert one == other


def test_an_svg_brings_its_annotations_back():
    options = [word for text in DRAWINGS for word in ('--draw', text)]
    picture(write(VOLTERRA), *options, '--compare', 'a=1', '--compare', 'a=2', name='figure.svg')
    cli('convert', 'figure.svg', '-o', 'back.sx')
    text = (SCRATCH / 'back.sx').read_text(encoding='utf-8')
    assert 'format: 5' in text and 'saved compare: a=1; a=2' in text
    assert all(f'saved draw: {drawing}\n' in text for drawing in DRAWINGS), text


def test_a_scene_is_read_from_any_chunk_of_text():
    png = picture('hopf', '--set', 'mu=0.7')
    start = png.index(b'iTXtSeparatrix scene') - 4
    end = start + 12 + struct.unpack('>I', png[start:start + 4])[0]
    text = png[start + 8:end - 4].split(b'\0' * 5, 1)[1]

    def rewritten(kind, rest):
        body = kind + b'Separatrix scene\0' + rest
        chunk = struct.pack('>I', len(body) - 4) + body + struct.pack('>I', zlib.crc32(body))
        (SCRATCH / 'other.png').write_bytes(png[:start] + chunk + png[end:])
        return 'other.png'

    packed = zlib.compress(text)
    for kind, rest in (b'iTXt', b'\1\0en\0scene\0' + packed), (b'zTXt', b'\0' + packed), (b'tEXt', text):
        assert query('analyze', rewritten(kind, rest)) == query('analyze', 'figure.png')
    for kind, rest in (b'zTXt', b'\0' + packed[:-9]), (b'iTXt', b'\1'), (b'zTXt', b'\0' + zlib.compress(b'#' * 10**7)):
        assert 'holds no scene' in cli('analyze', rewritten(kind, rest), status=1).stderr


def test_a_strip_may_be_as_long_as_the_limit():
    cli('plot', 'hopf', '--size', '16000x100', '-o', 'strip.png')
    assert struct.unpack('>II', (SCRATCH / 'strip.png').read_bytes()[16:24]) == (16000, 100)
    assert '16000' in cli('plot', 'hopf', '--size', '16001x100', '-o', 'strip.png', status=2).stderr
    assert 'too small' in cli('plot', 'hopf', '--size', '16000x10', '-o', 'strip.png', status=2).stderr


def test_a_plain_figure_keeps_format_1():
    picture(write(VOLTERRA), '--view', 'both')
    assert b'format: 1' in (SCRATCH / 'figure.png').read_bytes()


def test_bad_annotations_and_figures_are_refused():
    for line, word in [('draw: blob', 'begins with'), ('draw: point x = 1', 'each axis'), ('draw: tick x = y', 'alone'),
                       ('draw: region x = 1', 'inequalities'), ('draw: curve x < y', 'one equation'),
                       ('draw: line q = 1', '“q”'), ('draw: orbit 0', 'number'), ('draw: rate H; pink', 'pink'),
                       ('draw: text x = 1, y = 1; "{q}"', '“q”'), ('compare: a = 1; Nothing', 'Nothing'),
                       ('compare: ' + 13 * 'a = 1; ', '12'), ('figure A:\n    view: nowhere', 'nowhere'),
                       ('figure A:\nfigure A:', 'already'), ('axes: x, Q', '“Q”'),
                       (''.join(f'draw: tick x = {k}\n' for k in range(301)), '300')]:
        message = cli('plot', write(VOLTERRA + line), '-o', 'bad.png', status=1).stderr
        assert word in message and 'model.sx:' in message, (line, message)


def test_a_helper_can_be_an_axis():
    model = write(VOLTERRA)
    assert len({pixels(picture(model, '--axes', axes)) for axes in ('x,y', 'x,H', 'H,y')}) == 3


def test_gifs_have_their_frames():
    for options in ('--vary', 'K=10:40'), ('--travel',):
        gif = picture('rosenzweig-macarthur', *options, '--frames', 5, '--size', '300x300', name='film.gif')
        assert gif.startswith(b'GIF89a') and b'NETSCAPE2.0' in gif and len(set(frames(gif))) == 5
    assert '600' in cli('plot', 'hopf', '--frames', 601, '-o', 'long.gif', status=1).stderr
    assert not (SCRATCH / 'long.gif').exists()


main([(name, test) for name, test in globals().items() if name.startswith('test_')]
     + [(f"{model['name']} {figure}", partial(library_figure, model['name'], figure))
        for model in query('list')['models'] for figure in model['figures']])
