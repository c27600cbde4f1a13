"""The command line's contract: exit codes, messages, formats and figures."""
import ctypes
import math
import os
import re
import resource
import select
import signal
import struct
import subprocess
import xml.etree.ElementTree as xml

from harness import CLI, SCRATCH, cli, close, main, query, rows, write

PR_CAPBSET_DROP, CAP_DAC_OVERRIDE = 24, 1


def png_size(name):
    data = (SCRATCH / name).read_bytes()
    assert data.startswith(b'\x89PNG')
    return struct.unpack('>II', data[16:24])


def test_every_command_has_help_with_an_example():
    commands = re.findall(r'^  (\w+) ', cli('--help').stdout, re.M)
    assert {'list', 'run', 'analyze', 'nullclines', 'basins', 'plot'} <= set(commands)
    for command in commands:
        assert f'separatrix-cli {command} ' in cli(command, '--help').stdout.split('Example:')[1]


def test_bad_usage_exits_with_2():
    for line in ['', 'frobnicate', 'run', 'run competition extra', 'run competition --bogus', 'run competition --step 0',
                 'run competition --set a1', 'run competition --set a1=nan', 'analyze competition --range x=3:1',
                 'basins competition --size 0x4', 'basins competition --size 1e9x1e9', 'basins competition --axes x,x',
                 'run competition --threads 0', 'plot competition', 'plot competition -o a.bmp',
                 'plot competition -o a.png --size 99999x99999', 'plot competition -o a.png --show sparkles']:
        done = cli(*line.split(), status=2)
        assert done.stderr and not done.stdout, line


def test_bad_input_exits_with_1_and_names_the_cause():
    for line, word in [('run missing.sx', 'missing.sx'), ('run ./', 'directory'), ('run competition --set q=1', 'r1'),
                       ('run competition --from z=1', 'x, y'), ('run competition --scenario none', 'Exclusion'),
                       ('plot competition -o a.png --level qxy', '“q”')]:
        assert word in cli(*line.split(), status=1).stderr, line


def test_error_names_file_line_and_column():
    assert cli('run', write("y' = 1\nx' = bxy\n"), status=1).stderr.startswith(f'{SCRATCH}/model.sx:2:6: ')


def test_every_built_in_model_runs():
    models = query('list')['models']
    assert {'lotka-volterra', 'rosenzweig-macarthur', 'competition', 'holling-tanner-d'} <= {m['name'] for m in models}
    for model in models:
        assert model['title'] and len(rows(cli('run', model['name']))) > 20


def test_scenario_comes_before_set():
    result = query('analyze', 'rosenzweig-macarthur', '--scenario', 'enriched', '--set', 'K=50')
    assert close(result['equilibria'][-1]['point'][0], 50, 1e-12)


def test_start_follows_the_parameters():
    assert rows(cli('run', write("x' = 0\nx(0) = K/2\nK = 4"), '--set', 'K=9', '--until', '0')) == [[0, 4.5]]


def test_rows_reach_the_last_time_despite_rounding():
    assert [row[0] for row in rows(cli('run', 'competition', '--until', 0.3, '--step', 0.1))] == [0, 0.1, 0.2, 0.3]


def test_no_row_at_the_instant_of_a_blow_up():
    done = cli('run', write("x' = x^2"), '--from', 'x=1', '--until', 2, '--step', 0.25)
    assert len(rows(done)) == 4 and 'blew up at t = 1' in done.stderr


def test_explicit_time_is_explained():
    for command in 'analyze', 'basins', 'nullclines':
        assert 'contain t' in cli(command, write("x' = y\ny' = sin(t^2) - x"), status=1).stderr


def test_comma_locale_changes_no_output():
    subprocess.run(['localedef', '-i', 'de_DE', '-f', 'UTF-8', SCRATCH / 'de_DE.UTF-8'], check=True)
    german = {'LOCPATH': str(SCRATCH), 'LC_ALL': 'de_DE.UTF-8'}
    for line in 'run competition --set a1=0.5', 'analyze competition --json', 'basins competition --size 9x9 --json':
        assert cli(*line.split(), env=german).stdout == cli(*line.split()).stdout
    cli('plot', 'competition', '-o', 'german.svg', env=german)
    cli('plot', 'competition', '-o', 'plain.svg')
    assert (SCRATCH / 'german.svg').read_bytes() == (SCRATCH / 'plain.svg').read_bytes()


def test_unicode_names_in_the_c_locale():
    done = cli('run', write("ξ' = -α ξ\nα = 1"), '--set', 'α=2', '--from', 'ξ=1', '--until', 1, '--step', 1,
               env={'LC_ALL': 'C'})
    assert done.stdout.startswith('t,ξ\n') and close(rows(done)[1][1], math.exp(-2), 1e-10)


def test_png_takes_a_size_or_a_resolution():
    cli('plot', 'competition', '-o', 'a.png', '--size', '1001x703')
    assert png_size('a.png') == (1001, 703)
    cli('plot', 'competition', '-o', 'a.png', '--size', '5x4in', '--dpi', 300, '--view', 'both')
    assert png_size('a.png') == (1500, 1200)
    assert struct.pack('>4sII', b'pHYs', 11811, 11811) in (SCRATCH / 'a.png').read_bytes()


def test_svg_and_pdf_are_vectors_throughout():
    escaping = write("x' = x^2 - 1\ny' = -y\ntitle: <b>&\nlabel x: a < b & c")
    for model, layers in (escaping, 'convergence'), ('holling-tanner-d', 'streamlines'), ('competition', 'signs'):
        for name in 'a.svg', 'a.pdf':
            assert not cli('plot', model, '-o', name, '--view', 'both', '--show', layers).stderr
        tags = [element.tag.split('}')[1] for element in xml.parse(SCRATCH / 'a.svg').iter()]
        assert 'image' not in tags and tags.count('path') > 100
        pdf = (SCRATCH / 'a.pdf').read_bytes()
        assert pdf.startswith(b'%PDF') and b'/Subtype /Image' not in pdf


def test_failed_export_leaves_the_old_file_whole():
    def small_disk():
        signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
        resource.setrlimit(resource.RLIMIT_FSIZE, (1000, 1000))

    write('precious', 'kept.svg')
    before = set(os.listdir(SCRATCH))
    assert 'kept.svg' in cli('plot', 'competition', '-o', 'kept.svg', status=1, preexec_fn=small_disk).stderr
    assert (SCRATCH / 'kept.svg').read_text() == 'precious' and set(os.listdir(SCRATCH)) == before
    assert 'No such file' in cli('plot', 'competition', '-o', 'nowhere/a.png', status=1).stderr


def test_a_full_disk_leaves_a_saved_file_whole():
    def fill_disk():
        signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
        resource.setrlimit(resource.RLIMIT_FSIZE, (100, 100))

    folder = SCRATCH / 'kept'
    folder.mkdir()
    (folder / 'm.sx').write_text("x' = 1")
    for has_two_names in False, True:
        if has_two_names:
            os.link(folder / 'm.sx', SCRATCH / 'other-name.sx')
        assert 'too large' in cli('convert', 'lorenz', '-o', 'kept/m.sx', status=1, preexec_fn=fill_disk).stderr
        assert [(path.name, path.read_text()) for path in folder.iterdir()] == [('m.sx', "x' = 1")]


def test_a_writable_file_in_a_read_only_folder_is_saved():
    def obey_permissions():
        if os.getuid() == 0:  # takes from the program root's right to override them
            assert ctypes.CDLL(None).prctl(PR_CAPBSET_DROP, CAP_DAC_OVERRIDE, 0, 0, 0) == 0

    folder = SCRATCH / 'closed'
    folder.mkdir()
    (folder / 'm.sx').write_text(9999 * '#')
    folder.chmod(0o555)
    cli('convert', 'hopf', '-o', 'closed/m.sx', preexec_fn=obey_permissions)
    assert 'denied' in cli('convert', 'hopf', '-o', 'closed/new.sx', status=1, preexec_fn=obey_permissions).stderr
    folder.chmod(0o755)
    cli('convert', 'hopf', '-o', 'plain.sx')
    assert (folder / 'm.sx').read_bytes() == (SCRATCH / 'plain.sx').read_bytes()


def test_saving_keeps_links_owner_and_mode():
    path, twin = SCRATCH / 'owned.sx', SCRATCH / 'twin.sx'
    path.write_text("x' = 1")
    owner = (1234, 5678) if os.getuid() == 0 else (os.getuid(), [os.getgid(), *os.getgroups()][-1])
    os.chown(path, *owner)
    path.chmod(0o640)
    inode = path.stat().st_ino
    cli('convert', 'hopf', '-o', path)
    assert (path.stat().st_uid, path.stat().st_gid, path.stat().st_mode & 0o777) == (*owner, 0o640)
    assert path.stat().st_ino != inode, 'it was not replaced in one step'
    os.link(path, twin)
    cli('convert', 'lorenz', '-o', path)
    assert 'Lorenz' in twin.read_text(encoding='utf-8')
    (SCRATCH / 'ahead.sx').symlink_to('not-yet.sx')
    cli('convert', 'hopf', '-o', 'ahead.sx')
    assert (SCRATCH / 'ahead.sx').is_symlink() and (SCRATCH / 'not-yet.sx').exists()


def test_an_opened_xppaut_file_is_not_overwritten():
    path = write("x'=-x\n@ bound=7\n", 'own.ode')
    assert 'never overwritten' in cli('convert', path, '-o', 'own.ode', status=1).stderr
    assert 'bound=7' in (SCRATCH / 'own.ode').read_text()


def test_figures_bring_back_their_scene():
    title = '<b>K</b> & ]]> </svg> #1'
    for name in 'scene.png', 'scene.svg':
        cli('plot', 'rosenzweig-macarthur', '--set', 'K=25', '--from', 'x=3,y=4', '--range', 'x=0:40', '--view', 'both,graph',
            '--graph', 'g(x)', '--title', title, '--equations', '--values', '--style', 'grey', '-o', name)
        cli('plot', name, '-o', 'again-' + name)
        first, again = ((SCRATCH / prefix).read_bytes() for prefix in (name, 'again-' + name))
        assert first == again
        assert len(query('analyze', name)['cycles']) == 1
    assert len(list(xml.parse(SCRATCH / 'scene.svg').iter('{http://www.w3.org/2000/svg}metadata'))) == 1
    (SCRATCH / 'cut.png').write_bytes((SCRATCH / 'scene.png').read_bytes()[:90])
    for name in 'cut.png', write('<svg xmlns="http://www.w3.org/2000/svg"/>', 'other.svg'):
        assert 'holds no scene' in cli('analyze', name, status=1).stderr


def test_frames_sweep_a_parameter():
    cli('plot', 'lotka-volterra', '--vary', 'a=1:2', '--frames', 3, '--size', '300x300', '--style', 'transparent', '-o', 'f.png')
    for number, a in enumerate([1, 1.5, 2], 1):
        name = f'f-000{number}.png'
        assert (SCRATCH / name).read_bytes()[25] == 6  # the colour type with alpha
        assert query('analyze', name)['equilibria'] == query('analyze', 'lotka-volterra', '--set', f'a={a}')['equilibria']
    cli('plot', 'lotka-volterra', '--frames', 1, '-o', 'f.png', status=2)


def test_default_svgs_are_small():
    for model in query('list')['models']:
        cli('plot', model['name'], '-o', 'small.svg')
        assert (SCRATCH / 'small.svg').stat().st_size < 500_000, model['name']


def test_only_a_terminal_is_shown_progress():
    screen, terminal = os.openpty()
    arguments = [CLI, 'ensemble', 'enrichment-extinction', '--runs', '10000000', '--threads', '1']
    environment = os.environ | {'LC_ALL': 'C.UTF-8', 'LANGUAGE': '', 'TERM': 'xterm'}
    shown, piped = (subprocess.Popen(arguments, stderr=errors, env=environment) for errors in (terminal, subprocess.PIPE))
    text = b''
    while b'% after 2 s' not in text and select.select([screen], [], [], 120)[0]:
        text += os.read(screen, 99)
    for process in shown, piped:
        process.kill()
    assert b'% after 2 s' in text and piped.communicate()[1] == b''
    shown.wait()


main(globals())
