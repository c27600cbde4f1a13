"""Which column stands for what, and the shapes that times and series come in."""
import json

from harness import SCRATCH, cli, main, query, rows, write

PREDATION = "x' = a x - b x y; y' = d x y - c y; a = 1; b = 0.08; c = 0.8; d = 0.06; x(0) = 2.5; y(0) = 4\n"
LABELLED = PREDATION + 'label x: snowshoe hares\nlabel y: Canada lynx'
GROWTH = "N' = r N (1 - N/K); r = 1; K = 100"


def convert(model, table, status=0):
    return cli('convert', write(model), '--data', write(table.replace(';;', '\n'), 'table.csv'), '-o', 'saved.sx',
               status=status)


def saved(model, table):
    convert(model, table)
    lines = (SCRATCH / 'saved.sx').read_text().splitlines()
    return [line.removeprefix('saved data: ').split(', ') for line in lines if line.startswith('saved data:')]


def matches(model, header):
    count = header.count(',')
    table = ';;'.join([header] + [','.join([str(k)] + [str(3 + k * k % 7)] * count) for k in range(12)])
    convert(model, table)
    return query('fit', 'saved.sx')['columns']


def times(*cells):
    table = saved(GROWTH, 'time,N;;' + ';;'.join(f'"{cell}",{k + 1}' for k, cell in enumerate(cells)))
    return [float(row[0]) for row in table[1:]]


def test_columns_are_matched_by_words_plurals_and_labels():
    named = PREDATION.replace('x', 'Hare').replace('y', 'Wolf')
    for model, header, want in [(named, 't,Grey wolves,snowshoe_hares', ['Wolf', 'Hare']),
                                (named, 't,meanWolf,Hare (thousands),Hare sd', ['Wolf', 'Hare', None]),
                                (LABELLED, 't,Lynxes,Count_Hare,shares', ['y', 'x', None]),
                                (LABELLED, 't,y,x1,x2', ['y', 'x', 'x']),
                                (GROWTH, 't,n,mean,sd', [None, 'N', None]),
                                (GROWTH.replace('N', 'n'), 't,mean,n', ['n', None]),
                                (GROWTH, 't,flask,N rep1,N.2,N_aurelia', [None, 'N', 'N', None])]:
        found = matches(model, header)
        assert [found.get(name) for name in header.split(',')[1:]] == want, (header, found)
    assert list(matches(GROWTH, 't,cells,cells,cells').values()) == ['t', 'N', 'N', 'N']


def test_where_no_name_tells_the_best_fit_does():
    orbit = rows(cli('run', write(PREDATION), '--until', 20, '--step', 1))
    table = write('\n'.join(['year,fox,rabbit'] + [f'{t},{y:.2f},{x:.2f}' for t, x, y in orbit]), 'table.csv')
    done = cli('fit', write(PREDATION), '--data', table, '--json')
    assert json.loads(done.stdout)['columns'] == {'year': 't', 'fox': 'y', 'rabbit': 'x'} and 'fit best' in done.stderr
    epidemic = "S' = -b S I; I' = b S I - g I; b = 0.002; g = 0.4; S(0) = 800; I(0) = 2"
    orbit = rows(cli('run', write(epidemic), '--until', 20, '--step', 1))
    table = write('\n'.join(['day,cases'] + [f'{t},{i:.0f}' for t, s, i in orbit]), 'table.csv')
    assert query('fit', write(epidemic), '--data', table)['columns']['cases'] == 'I'


def test_a_saved_file_keeps_the_matches_that_it_was_saved_with():
    rows = ''.join(f'saved data: {k}, {k + 2}, {9 - k}\n' for k in range(6))
    text = PREDATION + 'format: 1\nsaved data: year, fox, rabbit\n' + rows
    assert query('fit', write(text))['columns'] == {'year': 't', 'fox': 'x', 'rabbit': 'y'}


def test_a_flaw_in_a_long_table_is_not_pooled_or_passed_over():
    rest = ';;0,hare,2;;1,lynx,3;;1,hare,4;;2,hare,5'
    assert saved(LABELLED, 'day,species,count;;0,,1' + rest)[:2] == [['day', 'hare', 'lynx'], ['0', '2', 'NA']]
    assert 'table.csv:2:' in convert(LABELLED, 'day,species,count;;0,lynx,about 1' + rest, status=1).stderr


def test_long_tables_get_a_column_for_each_series():
    wide = [['day', 'lynx', 'hare'], ['0', '1', '2'], ['1', '3', '4'], ['2', 'NA', '5']]
    for table in ['day,species,count;;0,lynx,1;;0,hare,2;;1,lynx,3;;1,hare,4;;2,hare,5',
                  'who,rep,day,count;;lynx,1,0,1;;lynx,1,1,3;;hare,1,0,2;;hare,1,1,4;;hare,1,2,5']:
        assert saved(LABELLED, table) == wide, table
    table = 'day,species,mean,sd;;0,lynx,1,0.1;;0,hare,2,0.2;;1,lynx,3,0.3;;1,hare,4,0.4'
    assert 'y = lynx mean, x = hare mean;' in convert(LABELLED, table).stderr
    for pooled in 'day,flask,N;;0,a,1;;0,b,2;;1,a,3;;1,b,4', 'day,season,N;;0,wet,1;;1,wet,2;;2,dry,3;;3,dry,4':
        assert saved(GROWTH, pooled)[0] == ['day', 'N']


def test_months_clocks_and_dates():
    for cells, want in [(['202311', '202312', '202402'], [0, 1, 3]), (['2023-11', '2024-01'], [0, 2]),
                        (['Dec 2023', 'March 2024'], [0, 3]), (['8:00', '9:30', '26:15:00'], [0, 1.5, 18.25]),
                        (['11:00 PM', '12:30 AM', '1:00 PM'], [0, 1.5, 14]), (['3/9/2024', '3/13/2024'], [0, 4]),
                        (['3/9/2024', '13/9/2024'], [0, 10]), (['12/31/23', '1/2/24'], [0, 2]),
                        (['28-Feb-24', 'Mar 1, 2024'], [0, 2]),
                        (['2024-03-01T06:00', '2024-03-02 18:00:00'], [0, 1.5])]:
        assert times(*cells) == want, cells
    table = 'date,time,N;;2024-03-01,18:00,1;;2024-03-02,6:00,2'
    assert saved(GROWTH, table) == [['date', 'N'], ['0', '1'], ['0.5', '2']] and 'days' in convert(GROWTH, table).stderr
    assert 'minutes' in convert(GROWTH, 'time (mm:ss),N;;0:30,1;;1:00,2').stderr


def test_a_start_in_a_named_year_is_on_the_clock_of_the_table():
    table = write('year,x\n1905,32\n1906,64\n1907,128\n1908,256', 'table.csv')
    fit = query('fit', write("x' = r x; r = 0.1; x(1900) = 5"), '--data', table)
    assert abs(fit['initial'][0] - 1) < 1e-6 and fit['origin'] == 1900 and fit['observations'] == 4
    assert 'before' in cli('fit', write("x' = r x; r = 0.1; x(1906) = 5"), '--data', table, status=1).stderr


def test_times_that_nothing_decides_are_refused():
    for cells, words in [(['3/9/2024', '3/10/2024'], 'which the month'), (['24/03/09', '24/03/10'], 'which the month'),
                         (['3/13/2024', '14/3/2024'], 'another order'), (['8:00', '20:00', '8:00'], 'clock goes back'),
                         (['8:00', '2024-03-01'], 'rest of its column')]:
        table = 'time,N;;' + ';;'.join(f'{cell},1' for cell in cells)
        assert words in convert(GROWTH, table, status=1).stderr, cells


main(globals())
