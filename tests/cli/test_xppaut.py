"""Reading and writing .ode files, held against the xppaut program and the examples of Debian's package."""
import collections
import math
import re
import subprocess
import tempfile
import time
from pathlib import Path

from harness import CLI, SCRATCH, cli, close, main, query, rows, write

EXAMPLES = Path('/usr/share/doc/xppaut')
# XPPAUT stores single precision. With delays, its error is in proportion to its step.
TOLERANCE, DELAY_TOLERANCE = 3e-7, 1e-4
ROWS = 20


def ode(text, name='model.ode'):
    return write(text.replace(';;', '\n') + '\n', name)


def is_map(text):
    return re.search(r'(?i)\(t\+1\)|meth\w*=d', text)


def is_stepped(text):
    """Delays and events, which XPPAUT follows well only in small, even steps."""
    return re.search(r'(?im)delay\(|^global', text)


def xppaut(text, until, options=None, scenario=None):
    """The rows of a run with tight tolerances. The last value of an option holds, so they go just before the end."""
    if options is None:
        options = ('nout=1' if is_map(text) else
                   f'meth=rungekutta,dt={until / ROWS / 40000},nout=40000' if is_stepped(text) else
                   f'meth=83dp,tol=1e-13,atol=1e-20,dt={until / ROWS},nout=1')
    body = re.sub(r'(?im)^only .*', '', re.split(r'(?im)^ *d(?:one\w*)? *$', text)[0])
    if not scenario:  # where there are sets, XPPAUT runs those alone
        body = re.sub(r'(?im)^set [^}]*}', '', body)
    with tempfile.TemporaryDirectory(dir=SCRATCH) as folder:
        (Path(folder) / 'run.ode').write_text(f'{body}\n@ total={until},trans=0,bound=1e30,{options}\ndone\n')
        done = subprocess.run(['xppaut', 'run.ode', '-silent'], cwd=folder,
                              stdin=subprocess.DEVNULL, capture_output=True, errors='replace', timeout=120)
        output = Path(folder) / f'{scenario or "output"}.dat'
        assert output.exists(), done.stdout[-300:]
        return [[float(cell) for cell in line.split()] for line in output.read_text().splitlines()]


def orbit(model, until, *options):
    return rows(cli('run', model, '--until', until, '--step', until / ROWS, *options))


def assert_agree(ours, theirs, tolerance, what):
    """Each variable is measured against its own largest value."""
    assert len(ours) == ROWS + 1 <= len(theirs), f'{what}: {len(ours)} and {len(theirs)} rows'
    for column in range(1, len(ours[0])):
        size = max(abs(row[column]) for row in ours)
        for own, other in zip(ours, theirs):
            assert close(own[column], other[column], tolerance, size), f'{what}: {own} against {other}'


def assert_agrees_with_xppaut(ours, text, until, what):
    assert_agree(ours, xppaut(text, until), DELAY_TOLERANCE if is_stepped(text) else TOLERANCE, what)


def assert_same_as_xppaut(text, until=1):
    path = ode(text)
    assert_agrees_with_xppaut(orbit(path, until), Path(path).read_text(), until, text)


def final(text, *options):
    return orbit(ode(text), 1, *options)[-1][1:]


def convert(model, name, *options):
    cli('convert', model, '-o', name, *options)
    return (SCRATCH / name).read_text()


def translation(text):
    return convert(ode(text), 'translation.sx').splitlines()


def refusal(text):
    message = cli('run', ode(text), status=1).stderr
    assert message.startswith(f'{SCRATCH}/model.ode:'), message
    return message.removeprefix(f'{SCRATCH}/model.ode:')


def test_operators_and_functions_mean_what_they_do_in_xppaut():
    formulas = '''-a^2 a^b^a a**b**a a^(b^a) a^(-1) -a*b+1 a-b-1 a-(b-1) a/b/a a/(b*a) a*(-b) -(a-b) (-a)^2 -a<1 -b*a<4
        1+a<2 b<1+b a*b<4 a^b<4 4<a^b b>a>1 b>(a>1) 1==1+1 a<=2 a>=b 1|0&0 0&0|1 1|1+1 2+0|0 a*b&1 1&a*b 1+1&0 -1&1
        .5&1 .5|0 1<a&a<b (a>b)|(b>a) not(0) not(.5) not(0)+1 not(0)*3 not(1)^0 not(2)<1 1+not(0) mod(-1,3) mod(5.5,a)
        flr(-1.5) log(10) ln(10) log10(50) sign(0) sign(-a) heav(0) heav(-a) max(a,b) min(a,-b) abs(-a) sqrt(b) exp(a)
        erf(.5) erfc(.5) atan2(1,-a) atan(a) asin(.3) acos(.3) sin(1)^2 cos(a) tan(a) sinh(a) cosh(a) tanh(a) PI
        if(a)then(2)else(3)+1 2*if(0)then(2)else(3)^2 if(-.5)then(a)else(b) if(a>b)then(1)else(if(a<1)then(2)else(-3))
        1.e+2 .25E02 80. A*B Sin(T)'''.split()
    for first in range(0, len(formulas), 40):
        assert_same_as_xppaut('par a=2,b=3' + ''.join(f";;x{i}'={formula}"
                                                      for i, formula in enumerate(formulas[first:first + 40])))


def test_lines_mean_what_they_do_in_xppaut():
    for text in ["p a=1 b=2,;;params c=3,z;;number k=4;;n m=5;;x'=a+b*c+z+k/m",
                 "dX/dT=-x*Y;;y'=X;;i x=1;;Y(0)=-.5",
                 "x'=1;;y'=1;;init x=3,y=1;;x(0)=4;;y(0)=2*3;;initial y=7",
                 "d=3;;p = 2;;i=5;;b=7;;v=t;;done=1;;x'=d*p+i-b*v+done;;d;;y'=2",
                 "f(x,T)=X*t+g(x);;g(u)=u*q;;q=1+x;;x'=f(-x,2)+t;;init x=1",
                 "par a=2;;!b=a^2;;!c=b+h(a);;h(A)=a/3;;x'=c",
                 "par a=2;;q=a*x;;x'=1-q;;aux q=q*2;;aux a=5;;aux x=1;;aux P.E.=q;;aux log(N)=1",
                 "par in=2,floor=3,e=4,sec=5,in_=6,a.b=7,a_b=8;;f(in,floor)=in*in_-flr(floor);;x'=f(e,1.5)+in*a.b-a_b*sec",
                 "# \\alpha;;x'=1+\\;;2*a;;par a=1\\ ignored;;2",
                 "par Floor=2,c.d=3,C_D=4;;f(in_,in,floor,c_d)=flr(floor)*c.d+in/in_-c_d;;x'=f(2,3,4.5,7)",
                 "#;;# a comment \\;;y'=2;;x'=1;;% another;;\" a note",
                 "x'=cos(t)+f(t);;f(t)=t^2;;@ t0=-2.5"]:
        assert_same_as_xppaut(text)


def test_delays_and_their_past():
    for start in ['init x=1', 'x(0)=1', 'x(0)=1;;init x=5', 'init x=5;;x(0)=2', 'x(0)=1-t', 'x(0)=cos(a*t)',
                  'x(0)=1+t;;@ t0=1']:
        assert_same_as_xppaut(f"par a=2;;f(t)=t*delay(X,a/4);;x'=f(-1)+.1*delay(x,a-1);;{start};;@ delay=2", 2)
    assert close(final("x'=delay(x,2);;x(0)=1", '--from', 'x=5')[0], 6, 1e-9)
    assert close(final("x'=delay(x,2);;init x=1", '--from', 'x=5')[0], 5, 1e-9)


def test_what_xppaut_mishandles_is_read_as_it_was_meant():
    for text, want in [("par a = 3 , b= −1;;x ' = a − b;;init x = 1e−1", 4.1), ("par\ta=2 # b=3;;dx / dt = a # c", 2),
                       ("x'=2*-3+2^-1+(+1) % why", -4.5), ("x'=(2!=3)+ceil(1.5)+2*not(0)", 5), ("x'=b;;b=c;;c=2*t", 1)]:
        assert close(final(text)[0], want, 1e-9), text
    assert rows(cli('run', ode("x'=1;;@total = 3")))[-1][0] == 3


def test_encodings_and_extension():
    text = "# Größe\r\npar a=2\r\nx'=\\\r\na\r\ndone\r\n"
    for encoding in ['utf-8-sig', 'utf-16', 'cp1252']:
        path = write(text, 'MODEL.ODE', encoding)
        assert close(orbit(path, 1)[-1][1], 2, 1e-9) and '# Größe' in convert(path, 'decoded.sx')


def test_translation_keeps_comments_and_order():
    lines = translation("# Prey;;par K=2,r=.5 # rates;;;;dN/dt=((R*n))*(1-(N/k));;\" Try K;;@ dt=.1,total=9;;done;;After")
    assert lines[:10] == ['# Prey', 'K = 2', 'r = 0.5  # rates', '', "N' = r*N*(1 - N/K)", 'note: Try K', '# @ dt=.1',
                          '# After', 'N(0) = 0', 't in [0, 9]'], lines


def test_options_give_axes_window_and_time():
    system = "x'=y;;y'=z;;z'=-x;;aux e=x^2;;"
    assert rows(cli('run', ode(system)))[-1][0] == 20
    for options, want in [('xplot=Z,yp=x,xlo=-3,xhi=4,ylo=0,yhi=7,yp2=y', ['axes: z, x', 'z in [-3, 4]', 'x in [0, 7]']),
                          ('xhi=99,ylo=2,yhi=3', ['x in [2, 3]', 'series: x', 'view: time']), ('yp=E,ylo=2,yhi=3', ['series: e', 'view: time']),
                          ('axes=3d,xp=y,yp=z,zp=x,xlo=-1,xhi=1,xmin=1,xmax=2,zmin=5,zmax=6',
                           ['axes: y, z, x', 'view: space', 'y in [1, 2]', 'x in [5, 6]'])]:
        scene = [line for line in translation(f'{system}@ {options}') if re.match(r'[xyz] in|axes|view|series', line)]
        assert sorted(scene) == sorted(want), scene


def test_sets_are_scenarios():
    text = "par a=1;;x'=a;;y'=0;;init y=4;;@ xp=x,yp=y;;set Fast {A=3, x=1,x=2 \\;; total=5,xlo=0,xhi=30,meth=gear}"
    assert 'scenario Fast: a = 3, x = 2, x in [0, 30], t in [0, 5]  # meth=gear' in translation(text)
    last = rows(cli('run', ode(text), '--scenario', 'fast'))[-1]
    assert all(close(got, want, 1e-9) for got, want in zip(last, [5, 17, 4]))


def test_arrays_are_written_out():
    assert_same_as_xppaut("u0'=-u[0];;u[1..3]'=[j]*u[j-1]-u[j]+[j+2];;par k[1..2]=2;;init u[0..1]=1;;u[2..3](0)=[j]/k1")
    assert_same_as_xppaut("%[1..3];;v[j]'=w[j*1]-mean;;w[j]'=[j]-v[j];;%;;mean=sum(0,2)of(shift(v1,2*i')*i')/3")
    assert 'at most 64' in refusal("u[1..65]'=1") and 'larger' in refusal("x'=1;;q[1..999999]=x+x+x")
    assert refusal("x'=1;;u[1..3]'=u[j+1]").startswith('2:1: “u4” is not defined')


def test_maps():
    for text in ["x(t+1)=2.9*x*(1-x);;init x=.1", "x'=y+t;;y'=x/2;;init x=1;;@ meth=discrete,dt=.1",
                 "x'=x+t;;@ method=disc,t0=3", "x(t+1)=x+1+sin(x)/2;;@ fold=x", "x(t+1)=1.1*x+1;;@ fold=x,tor_per=5"]:
        assert_same_as_xppaut(text, ROWS)


def test_events():
    for text in ["v'=1.2-v;;global 1 v-1 {v=-.5}", "x'=-1;;y'=1;;init x=.37;;global -1 {x} {x=.53;y=x+y;x=x*1.1}",
                 "x'=1;;y'=0;;q=2*x;;global 1 {x-.777} {x=0; y=q+y}", "u[1..2]'=[j];;global 1 u[1..2]-.777 {u[j]=0}"]:
        assert_same_as_xppaut(text, 5)
    assert 'make it an argument' in refusal("x'=1;;y'=1;;f(u)=g(u);;g(u)=u*x;;global 1 x-1 {x=0;y=f(1)}")


def test_wiener_processes_become_noise_lines():
    lines = translation("wiener a,b,unused;;par s=2;;drive=1+s*a;;x'=(drive-x)/3;;y'=-(b*y)-a")
    assert {'noise x, y: s/3, -1', 'noise y: -y', "x' = (1 - x)/3", "y' = 0"} <= set(lines), lines


def test_a_folded_variable_is_an_angle_if_the_equations_repeat():
    assert 'x in [0, 2*pi] periodic' in translation("x'=2+sin(x);;@ fold=x,yhi=9")
    assert_same_as_xppaut("x'=2+sin(x);;y'=-1;;@ fold=x,fold=y", 10)
    assert any(line.startswith('note:') and 'fold' in line for line in translation("x'=1+x;;@ fold=x,tor_per=1"))


def test_names_may_begin_with_a_digit():
    assert_same_as_xppaut("par 2k=3;;d5ht/dt=-2k*5ht+2;;1y'=5ht*1e1;;init 5ht=1")


def test_boundary_lines_become_comments():
    assert "# b x-x'" in translation("x'=1;;b x-x';;bdry hom_bcs(0)")


def test_a_time_plot_opens_with_its_curves():
    lines = translation("a'=-a;;b'=a-b;;c'=1;;aux both=a+b;;@ nplot=3,yp=both,yp2=a,yp3=b,yp4=c")
    assert 'view: time' in lines and 'series: both, a, b' in lines
    assert not any('view:' in line for options in ('', '@ xp=a,yp=b') for line in translation(f"a'=1;;b'=1;;{options}"))


def test_what_is_not_modelled_is_refused_by_name_and_line():
    for feature, cases in {
            'random': {'markov z 2': 'markov', 'q=ran(1)': 'ran', 'q=normal(0,1)': 'normal',
                       'q=poisson(1)': 'poisson'},
            'noise other': {"y'=w*w;;wiener w": 'w', "y'=sin(w);;wiener w": 'w', 'aux q=w;;wiener w': 'q'},
            'events other': {'global 0 x-1 {x=0}': 'global', 'global 1 x {a=1};;par a=0': 'a',
                             'global 1 x {out_put=1}': 'out_put'},
            'tables': {'table w % 3 0 1 t': 'table', 'tabular w w.tab': 'tabular'},
            'networks': {'q=sum(0,x)of(1)': 'sum', 'q=shift(x,t)': 'shift', 'special k=conv(even,3,1,w,x)': 'special'},
            'maps': {'y(t+1)=delay(y,2)': 'delay', 'set s {METHOD=D}': 'METHOD=D'},
            'integral equations': {'u(t)=int{exp(-t)#x}': 'int', "y'=int[.5]{1#x}": 'int', 'volt u=1': 'volt'},
            'algebraic equations': {'0=x+y': '0=', 'solve y=1': 'solve'},
            'other files': {'#include more.ode': '#include', 'options a.opt': 'options', 'export {x} {y}': 'export'},
            'Bessel': {'q=besselj(0,x)': 'besselj'},
            'time that': {'@ dt=-.1': 'dt=-.1', 'set s {t0=1}': 't0=1'}}.items():
        for line, name in cases.items():
            message = refusal(f"# first;;x'=\\;;1;;{line}")
            assert message.startswith('4:') and f'“{name}”' in message and feature in message, message


def test_mistakes_are_named_at_their_place_in_the_ode_file():
    for line, place, words in [
            ('q=a x', '3:5', 'operator'), ('q=2a', '3:4', 'operator'), ('q=a(1+x)', '3:4', 'operator'),
            ('q=x(t-1)', '3:4', 'operator'), ('q=e^x', '3:3', '“e” is not defined'), ('q=sec(x)', '3:3', '“sec”'),
            ('q=sin*x', '3:6', '“(”'), ('q=max(1,2,3)', '3:10', '“)”'), ('q=5%2', '3:4', '%2'), ('q=1+\\;; zz', '4:2', 'zz'),
            ('par big g=1;;q=big g', '4:7', 'operator'), ('par c=1/2', '3:5', '1/2'), ('par c=0,5', '3:9', 'a name'),
            ('@ total=2,5', '3:11', 'a name'), ('x(0)=2*a', '3:1', '2*a'), ('init y=1', '3:6', '“y”'),
            ('par X=1', '3:5', 'line 2'), ('par pi=3', '3:5', 'reserved'), ('aux r=1;;q=r', '4:3', 'aux'),
            ('f(u)=u*x;;!c=f(1)', '4:2', '!c'), ('f(u,U)=u', '3:5', 'twice'), ('q=delay(a,1)', '3:9', 'variable'),
            ('foo bar', '3:1', 'foo'), ('define k=1', '3:1', 'define'), ('set s {a=1', '3:11', '“}”'),
            # The reader of the translation finds these.
            ('q=delay(x,x)', '3:1', 'depends on the state'), ('q=delay(x,-a)', '3:1', 'zero or more'),
            ('q=r;;r=q', '4:1', 'itself'), ('set s {a=1};;set s {a=2}', '4:1', 'already')]:
        message = refusal(f"par a=1,b=2,k1=3,k2=4;;x'=1;;{line}")
        assert message.startswith(place + ': ') and words in message, (line, message)
    assert 'no equation' in refusal('')


def test_huge_files_end_quickly():
    size = 4_000_000
    for text, words in [('q=' + '(' * size, 'nested'), ('q=' + '-' * size, 'nested'), ('q=' + 'not ' * (size // 4), 'nested'),
                        ('q=' + '2^-' * (size // 3), 'in a row'), ('q=' + 'x+' * (size // 2), 'in a row'),
                        ('par ' + 'a ' * (size // 2), 'parameters'), ('i ' + 'x ' * (size // 2), 'too large'),
                        ('q=' + '\\\n' * (size // 2), 'line ends'), ('aux q=x\n' * (size // 9), 'larger'),
                        (''.join(f'q{i}=q{i + 1}\n' for i in range(200000)) + 'q200000=x', 'in a row'),
                        ('@ ' + 'a=1,' * (size // 4) + 'dt=-1', 'backwards'), ('wiener ' + 'w ' * (size // 2), 'sources of noise'),
                        ('wiener w\nq0=w\n' + ''.join(f'q{i + 1}=q{i}+q{i}\n' for i in range(99)) + "y'=q99", 'too large'),
                        ('global 1 x {' + 'x=x*x;' * 60 + '}', 'too large'),
                        ('set s {}\n' * (size // 9), 'scenarios'),
                        ('f(' + ','.join(f'a{i}' for i in range(400000)) + ')=1', 'arguments')]:
        start = time.monotonic()
        assert words in refusal("x'=1\n" + text), text[:20]
        assert time.monotonic() - start < 20, text[:20]


def test_debians_examples_agree_or_are_refused_by_name():
    outcomes = collections.Counter()
    for path in sorted(EXAMPLES.rglob('*.ode')):
        text = path.read_text(errors='replace')
        done = subprocess.run([CLI, 'run', path, '--until', '0'], capture_output=True, encoding='utf-8')
        if done.returncode == 0:
            if re.search(r'(?m)^wiener', text):
                outcomes['by chance'] += 1
                continue
            until = ROWS if is_map(text) else 12 if is_stepped(text) else 1
            assert_agrees_with_xppaut(orbit(path, until), text, until, path)
            outcomes['agree'] += 1
            continue
        if re.search(r'at most 64 variables|found “\[j”', done.stderr):
            outcomes['too large, or broken'] += 1
            continue
        found = re.match(rf'{re.escape(str(path))}:(\d+):\d+: “(.+?)”(?:: Separatrix does not model (.+)| is not a keyword)',
                         done.stderr)
        assert done.returncode == 1 and found, done.stderr
        assert found[2].split('…')[0].lower() in text.splitlines()[int(found[1]) - 1].lower(), done.stderr
        outcomes[found[3] or 'unknown keyword'] += 1
    print('#', dict(outcomes))
    assert outcomes['agree'] >= 70 and outcomes['by chance'] >= 2


def assert_export_agrees(model, until, *options):
    text = convert(model, 'export.ode', *options)
    assert text.isascii()
    original = orbit(model, until, *options, '--individuals', 0)
    assert_agree(original, orbit('./export.ode', until), 1e-7, model)
    if 'wiener' not in text:
        assert_agrees_with_xppaut(original, text, until, model)
    return text


def test_every_built_in_model_exports():
    for model in query('list')['models']:
        text = convert(model['name'], 'export.ode')
        total, step = (float(re.search(rf'@ {option}=([^,]+)', text)[1]) for option in ['total', 'dt'])
        assert_export_agrees(model['name'], ROWS if is_map(text) else float(f'{total / 20:.1g}'))
        # With the file's own method and step, XPPAUT must get as far as we do.
        end = rows(cli('run', model['name'], '--until', total, '--step', step, '--individuals', 0))[-1][0]
        assert abs(xppaut(text, total, 'nout=1', 'output')[-1][0] - end) <= 1.01 * step, (model, end)


def test_export_renames_what_would_collide():
    text = assert_export_agrees(write('''title: Räuber \\
        x' = K*k - X + β*beta + T*t + sin*pi + a_very_long_name - a_very_long_name_too + f(x, 2) + end
        X' = -x + 速度 + set + arg1 + total + e
        f(t, K) = t*K/k + late
        late = early^2
        early = cos(X)
        ''' + ''.join(f'{name} = {0.1 * i + 0.3:.1f}\n' for i, name in enumerate(
        'K k β beta T sin pi a_very_long_name a_very_long_name_too end 速度 set arg1 total'.split()))), 1)
    assert '# k_2: k\n' in text and 'par K=0.3\n' in text


def test_export_keeps_the_meaning_of_every_operator_and_function():
    formulas = '''-a^2; a^b^.5; a^-b; a*-b; a - -b*2; -(a + b); 1 + a < b + 2; 0 < a < 1; a != b; (a < b)*3; -(a < b)
        a > b || a < b && b > 5; (a || 0) + 1; not(a)*2 + 3*not(0); a > b ? 1 : 2 + t; if(a, 2, 3)^2; e^a; e; π; 2a b
        sec(a); csc(a); cot(a); sech(a); asinh(-a); acosh(a); atanh(.3); log2(b); log10(b); log(b); cbrt(-b); ceil(-1.5)
        round(2.5); floor(-1.5); mod(-1, -b); mod(1, -b); mod(-1, 3); min(b, a, 7); max(1, a, b); pow(a, b); sgn(-a)
        heaviside(0); arcsin(.3); arccos(.3); arctan(a); atan2(a, -b); erf(a); √b; a²; 1e-7'''.replace('\n', ';').split(';')
    assert_export_agrees(write('a = 2\nb = 3\n' + ''.join(f"x{i}' = {f}\nx{i}(0) = 0\n" for i, f in enumerate(formulas))), 1)


def test_export_splits_long_formulas():
    terms = ' + '.join(f'{math.sqrt(i)}*sin({i}*u)/{i * i}' for i in range(1, 80))
    text = assert_export_agrees(write(f"f(u) = {terms}\nu' = f(t) - ({terms})/9\nu(0) = 1\n"), 1)
    assert max(map(len, text.splitlines())) <= 1000


def test_export_of_delays():
    text = assert_export_agrees(write("x' = -y(t - tau) + x(t - 1 - tau)/4\ny' = x(t) - y(-0.25 + t)\ntau = 0.5\n"
                                      'history x: cos(tau*t)\nx(0) = 2\ny(0) = 1\naxes: x, y(t - tau)\n'), 2)
    assert 'delay=5' in text and 'axes: x, y(t - tau)' in convert('./export.ode', 'again.sx')


def test_export_of_maps_events_and_noise():
    assert_export_agrees(write('x(n+1) = x(n)/2 + y(n+1) + x(n-1)/4\ny(n+1) = cos(n*y(n)/20)\n'), ROWS)
    assert_export_agrees(write("x' = 1\ny' = -y\nx(0) = 0\nwhen x > 0.77 && y < 0.9: x = y/2, y = x + 1\n"), 3)
    assert_export_agrees(write("x' = -x\nT = 0.37\nevery T: x = x + 1\n"), 3)
    convert(write("x' = -x\ny' = x\nnoise x, y: 0.1, x\nnoise y: 2\n"), 'noise.ode')
    assert {'noise x, y: 0.1, x', 'noise y: 2'} <= set(convert('./noise.ode', 'again.sx').splitlines())


def test_export_writes_the_present_scene_and_its_scenarios():
    model = write("x' = a\ny' = b\na = 1\nb = 2\nx(0) = 0\ny(0) = 3\naxes: y, x\nt in [0, 4]\nH = x*y\nseries: H\n"
                  'scenario Fast one: a = 5, x = 1, t in [0, 2]\nscenario Other: b = 7, y in [0, 9]\n')
    text = assert_export_agrees(model, 1, '--set', 'a=1.5', '--range', 'x=-1:8')
    assert {'a = 1.5', 'x in [-1, 8]', 'axes: y, x', 't in [0, 4]'} <= set(convert('./export.ode', 'again.sx').splitlines())
    for name, want in [('output', [4, 6, 11]), ('Fast_one', [2, 11, 7]), ('Other', [4, 4, 31])]:
        theirs = xppaut(text, 4, 'nout=1', name)[-1]
        for last in [rows(cli('run', './export.ode', '--scenario', name))[-1], theirs]:
            assert all(close(got, value, 1e-6) for got, value in zip(last, want)), (name, last)
        assert close(theirs[3], want[1] * want[2], 1e-6)


def test_export_refuses_what_xppaut_cannot_take():
    many = ', '.join(f'a{i}' for i in range(21))
    for text, words in [(''.join(f'a{i} = 1\n' for i in range(300)), 'parameters'),
                        (''.join(f'f{i}(u) = u\n' for i in range(51)), 'functions'), (f'f({many}) = 1', 'arguments'),
                        (''.join(f'h{i} = x\n' for i in range(2000)), 'helpers'),
                        (''.join(f'scenario s{i}: x = 1\n' for i in range(101)), 'scenarios'),
                        (''.join(f'a{i} = 1\n' for i in range(60)) + 'scenario s: ' +
                         ', '.join(f'a{i} = 2' for i in range(60)), 'of a scenario'),
                        ('history x: ' + ' + '.join(f'sin({i}.5*t)' for i in range(12)), 'history')]:
        assert words in cli('convert', write("x' = -x(t - 1)\n" + text), '-o', 'refused.ode', status=1).stderr
        assert not (SCRATCH / 'refused.ode').exists()


main(globals())
