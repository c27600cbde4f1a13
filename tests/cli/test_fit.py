"""Tables as people save them, and fits to data whose true parameters are known."""
import math
import random

from harness import SCRATCH, cli, close, main, query, rows, write

DECAY = "x' = -a x\ny' = -b y\na = 1\nb = 1\nlabel x: hares\nlabel y: lynx"
CLEAN = [[1900, 30.5, 4], [1901, 1047.25, 6.1], [1902, 70, 9.8], [1903, 77.4, 0.125]]


def taken(text, *options, encoding='utf-8'):
    """The rows of time, x and y that the program makes of a table."""
    cli('convert', write(DECAY), '--data', write(text, 'table.csv', encoding), *options, '-o', 'with.sx')
    lines = (SCRATCH / 'with.sx').read_text().splitlines()
    names, *cells = [line.split(': ', 1)[1].split(', ') for line in lines if line.startswith('saved data:')]
    columns = query('fit', 'with.sx', '--free', 'x')['columns']
    order = [names.index(column) for wanted in 'txy' for column in columns if columns[column] == wanted]
    return [[None if row[k] == 'NA' else float(row[k]) for k in order] for row in cells]


def table(separator=',', mark='.', header=('Year', 'Hare', 'Lynx'), cell='{}', before=lambda k: []):
    body = [before(k) + [cell.format(str(value).replace('.', mark)) for value in row] for k, row in enumerate(CLEAN)]
    return ''.join(separator.join(line) + '\n' for line in ([header] if header else []) + body)


def test_tables_of_every_dress_read_alike():
    forms = [
        table(), table(', '), table(';'), table('\t'), table('   '), table(' | '), table(header=None),
        table(';', ','), table('\t', ','), table(' ', ','), table(',', ',', cell='"{}"'),
        table(';', ',').replace('1047', '1.047'), table(';', ',').replace('1047', '1\u00a0047'),
        table().replace('1047.25', '"1,047.25"'), table().replace('\n', '\r'), table().replace('\n', ',,\r\n\r\n'),
        'sep=;\n' + table(';'), '# ' + table('\t'), '% counted in 2 places\n# ' + table(' '),
        'Pelts, 1900, 1903\n\n' + table() + 'Total,1225.15,20.025\nSource: a ledger\n',
        table().replace('Lynx\n', 'Lynx\n(a),(thousands),(thousands)\n'),
        table().replace('1902', '# a gap\nYear,Hare,Lynx\n1902'), table().replace(',', ',,'),
        table(header=('0', '1', '2')), table(header=('', '0', '1', '2'), before=lambda k: [str(k)]),
        table(' ', header=('Year (AD)', 'Hare', 'Lynx')),
        table(header=('T cells', 'Year', 'Hare', 'Lynx'), before=lambda k: [str(7 * k)]),
        table(header=('""', 'Year', 'Hare', 'Lynx'), before=lambda k: [f'"{k + 1}"']),
        table(' ', before=lambda k: [f'"{k + 1}"']), table(header=None, before=lambda k: [str(k)]),
        table(header=('Site', 'Year', 'Hare', 'Lynx'), before=lambda k: ['"Moose, north"']),
        table(header=('"Year"', '"Hare\n(pelts)"', '"Lynx ""wild"""'.replace(' ""wild""', ''))),
        'Year,1900,1901,1902,1903\nHare,30.5,1047.25,70,77.4\nLynx,4,6.1,9.8,0.125\n',
        'Lynx,Year,Hare\n' + ''.join(f'{y},{t},{x}\n' for t, x, y in CLEAN),
    ]
    for form in forms:
        assert taken(form) == CLEAN, form
    for encoding in 'utf-8-sig', 'utf-16', 'cp1250':
        assert taken(table(';', ',', ('Čas', 'Zajíc', 'Rys')), '--map', 'x=zajíc,y=Rys', encoding=encoding) == CLEAN


def test_gaps_and_dates():
    assert taken('t,x,y\n0,1,\n1,NA,2\n2,−3,-\n3,4\n') == [[0, 1, None], [1, None, 2], [2, -3, None], [3, 4, None]]
    for dates in ('2024-02-27', '2024-03-01'), ('20240227', '20240301'), ('27.2.2024', '1. 3. 2024'):
        assert taken('Date;x;y\n{};1;2\n{};3;4\n'.format(*dates)) == [[0, 1, 2], [3, 3, 4]]


def test_doubtful_tables_are_refused_with_the_cause():
    for text, cause in [
        ('t;x;y\n0;1,234;2\n1;2,500;3\n', 'table.csv:2:1: “1,234” could have'),
        ('t\tx\ty\n0\t19.580\t2\n1\t850\t3\n', '“19.580” could have'),
        (table(',', ','), 'table.csv:2:1: this row has 4 cells'),
        ('t x y\n0 1 2\n1 3\n2 4 5\n', 'table.csv:3:1: this row has 2 cells'),
        (table().replace('9.8', '9.8*'), 'table.csv:4:1: “9.8*” is not a number'),
        (table().replace('1900', '1900?'), 'table.csv:2:1: “1900?”'),
        (table().replace('1903', '1903a'), 'table.csv:5:1: “1903a”'),
        ('when,x,y\n01/02/2024,1,2\n01/03/2024,3,4\n', 'hold the times'),
        ('a,b,c\n3,1,2\n1,3,4\n2,5,6\n', 'hold the times'),
        ('t,p,q,r\n0,1,2,3\n1,2,3,4\n', 'no column is matched'),
        ('t,x,y\n0,10,5\n1,12,6,5\n2,14,7\n', 'table.csv:3:1: this row has 4 cells'),
        ('t,x\n1,10,5\n2,12,6\n3,14,7\n', 'table.csv:2:1: this row has 3 cells'),
        ('Year,Month,x,y\n1900,1,2,3\n1900,2,3,4\n1901,1,4,5\n', 'hold the times'),
        ('Date,x,y\n31.01,1,2\n01.02,3,4\n', '“01.02”'), ('t,x,y\n0,12%,1\n1,0.14,2\n', '“0.14”'),
        (table(header=None).replace('1900', '1900*'), 'hold the times'), (table().replace('1903', '~1903'), '“~1903”'),
        ('just words\n', 'no table was found'), ('', 'no table was found'), ('PK\3\4 zipped', 'workbook'),
        ('t,x\n' + '1,2\n' * 20001, 'at most 20000 rows'),
    ]:
        assert cause in cli('fit', write(DECAY), '--data', write(text, 'table.csv'), status=1).stderr, text
    assert taken('t;x;y\n0;1,234;2\n1;2,500;3\n', '--decimal', 'comma') == [[0, 1.234, 2], [1, 2.5, 3]]
    assert taken('t;x;y\n0;1,234;2\n1;2,500;3\n', '--decimal', 'point') == [[0, 1234, 2], [1, 2500, 3]]


def simulate(model, values, start, until, step, names, noise=0.0):
    done = cli('run', model, '--set', settings(values), '--from', start, '--until', until, '--step', step)
    header, chance = done.stdout.splitlines()[0].split(','), random.Random(1)
    lines = [[row[0]] + [row[header.index(name)] * math.exp(chance.gauss(0, noise)) for name in names] for row in rows(done)]
    return write('t,' + ','.join(names) + '\n' + ''.join(','.join(map(repr, line)) + '\n' for line in lines), 'made.csv')


def settings(values):
    return ','.join(f'{name}={value}' for name, value in values.items())


def recovers(model, true, start, until, step, names, *options, first=1):
    data = simulate(model, true, start, until, step, names)
    fit = query('fit', model, '--data', data, '--set', settings(dict.fromkeys(true, first)), *options)
    assert all(close(fit['parameters'][name], true[name], 1e-4) for name in true) and fit['converged'], fit


def test_poor_starts_recover_the_truth():
    recovers('lotka-volterra', dict(a=0.05, b=2e-4, c=3e-6, d=0.11), 'x=60000,y=100', 300, 10, 'xy')
    recovers('rosenzweig-macarthur', dict(K=25, a=10, c=10, d=4, beta=0.3), 'x=5,y=10', 6, 0.1, 'xy', '--hold', 'b')
    recovers('van-der-pol', dict(mu=3.5), 'x=0.5,y=-1', 40, 0.5, 'x', first=0.1)
    recovers('lorenz', dict(sigma=10, rho=28, beta=8 / 3), 'x=1,y=1,z=1', 4, 0.05, 'xyz')


def test_maps_and_events():
    recovers('ricker', dict(r=1.3, K=70), 'N=5', 15, 1, 'N')
    recovers('pulsed-harvest', dict(r=1.7, h=0.3), 'x=0.1', 6, 0.23, 'x', '--hold', 'T', first=0.5)


def test_hidden_variables_and_delays():
    recovers('lotka-volterra', dict(a=0.5, c=0.03, d=0.9), 'x=35,y=0.2', 25, 0.5, 'x', '--hold', 'b', '--range', 'y=0:2')
    model = write("x' = r x (1 - x(t - tau)/K)\nr = 1\ntau = 1\nK = 1", 'lag.sx')
    recovers(model, dict(r=0.11, tau=17, K=2800), 'x=500', 300, 4, 'x')
    recovers(model, dict(r=0.8, tau=1.5, K=40), 'x=2', 30, 0.5, 'x', '--log')


def test_slowest_of_equal_fits_wins():
    model = write("x' = w y\ny' = -w x\nw = 1", 'turn.sx')
    recovers(model, dict(w=0.7), 'x=1,y=0', 20, 1, 'xy', first=0.7 + 2 * math.pi)


def test_standard_errors_are_those_of_a_straight_line():
    values = [1.1, 2.9, 5.2, 6.8, 9.1, 11.2]
    fit = query('fit', write("x' = a\na = 1"), '--data', write(''.join(f'{t + 7} {x}\n' for t, x in enumerate(values)), 'line.txt'))
    spread, mean = sum((t - 2.5) ** 2 for t in range(6)), sum(values) / 6
    slope = sum((t - 2.5) * x for t, x in enumerate(values)) / spread
    rss = sum((x - mean - slope * (t - 2.5)) ** 2 for t, x in enumerate(values))
    assert close(fit['parameters']['a'], slope, 1e-7) and close(fit['rss'], rss, 1e-7) and fit['origin'] == 7
    assert close(fit['standard_errors']['parameters']['a'], math.sqrt(rss / 4 / spread), 1e-5)
    assert close(fit['standard_errors']['initial'][0], math.sqrt(rss / 4 * (1 / 6 + 2.5 ** 2 / spread)), 1e-5)


def test_logarithmic_fit_is_a_regression_of_logarithms():
    values = [100, 41, 9, 4.5, 1]
    fit = query('fit', write("x' = -a x\na = 5"), '--log', '--data', write(''.join(f'{t},{x}\n' for t, x in enumerate(values)), 'd.csv'))
    assert close(fit['parameters']['a'], -sum((t - 2) * math.log(x) for t, x in enumerate(values)) / 10, 1e-6)
    assert 'above 0' in cli('fit', 'model.sx', '--log', '--data', write('0,1\n1,0\n2,3', 'd.csv'), status=1).stderr


def test_what_cannot_be_told_apart_is_named():
    model = write("x' = a b x (1 - x/K)\na = 1\nb = 1\nK = 1\nidle = 1")
    data = simulate(model, dict(a=2, b=0.25, K=80), 'x=3', 16, 1, 'x', 0.03)
    done, fit = cli('fit', model, '--data', data), query('fit', model, '--data', data)
    assert 'cannot tell these apart: a, b.' in done.stderr and 'do not determine idle' in done.stderr
    errors = fit['standard_errors']['parameters']
    assert fit['undetermined'] == ['a', 'b', 'idle'] and errors['a'] is None and 0 < errors['K'] < 3


def test_a_sign_that_may_not_change_is_blamed():
    model = write("T' = k (A - T)\nk = 1\nA = 1")
    data = write('t,T\n' + ''.join(f'{t},{-18 + 38 * math.exp(-t / 25)}\n' for t in range(0, 100, 10)), 'cooling.csv')
    assert 'A went to 0' in cli('fit', model, '--data', data).stderr
    assert close(query('fit', model, '--data', data, '--set', 'A=0')['parameters']['A'], -18, 1e-6)


def test_result_is_saved_and_ignores_threads():
    fits = [query('fit', 'lynx-hare', '--set', 'a=1,b=1,c=1,d=1', '--threads', n, '-o', 'fitted.sx') for n in (1, 3)]
    assert fits[0] == fits[1] and close(fits[0]['rss'], 594.74456, 1e-6)
    assert close(query('fit', 'fitted.sx', '--free', 'a')['rss'], fits[0]['rss'], 1e-8)
    cli('fit', 'lotka-volterra', status=2)
    cli('fit', 'lynx-hare', '--hold', 'a,b,c,d,x,y', status=1)


main(globals())
