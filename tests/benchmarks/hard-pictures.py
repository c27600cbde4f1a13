"""Whole runs of `plot` on models that are slow to draw, beside a lesson. The argument is separatrix-cli."""
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

RUNS = 3
PLANE: list[str] = []
DIAGRAM = ['--view', 'bifurcations']
REGIMES = ['--view', 'map']

PULSE_VACCINATION = ("S' = 0.02 - 1800 S I - 0.02 S;I' = 1800 S I - 100.02 I;every 2: S = (1 - p) S;"
                     'p = 0.5 in [0, 0.8];S in [0, 0.1];I in [0, 0.0013]')
WILD_FIELD = "x' = sin(a x y);y' = cos(b (x - y)) x;a = 50 in [40, 60];b = 50 in [40, 60];x in [-1, 1];y in [-1, 1]"
LORENZ_96 = ';'.join(f"x{k}' = (x{(k + 1) % 12} - x{(k - 2) % 12}) x{(k - 1) % 12} - x{k} + 8" for k in range(12))

# Each has a title, a model with “;” for line ends, and its options.
PICTURES: list[tuple[str, str, list[str]]] = [
    ('poles', "x' = tan(y);y' = tan(x);x in [-5, 5];y in [-5, 5]", PLANE),
    ('pulse vaccination', PULSE_VACCINATION, PLANE),
    ('stiff van der Pol', "x' = y;y' = 1e6 ((1 - x^2) y - x);x(0) = 2;x in [-3, 3];y in [-10, 10]", PLANE),
    ('hundreds of equilibria', WILD_FIELD, PLANE),
    ('Lorenz 96', LORENZ_96 + ';x0(0) = 2', PLANE),
    ('500 jumps', "x' = y;y' = -floor(50 x)/50 - 0.1 y;x(0) = 4;x in [-5, 5];y in [-5, 5]", PLANE),
    ('pulse vaccination', PULSE_VACCINATION, DIAGRAM),
    ('measles with seasons',
     "S' = 0.02 (1 - S) - b S I;E' = b S I - 35.86 E;I' = 35.84 E - 100.02 I;b = 1800 (1 + e cos(2 pi t));"
     'e = 0.28 in [0, 0.3];S(0) = 0.06;E(0) = 0.001;I(0) = 0.001', DIAGRAM),
    ('Hindmarsh and Rose',
     "x' = y - x^3 + 3 x^2 - z + I;y' = 1 - 5 x^2 - y;z' = 0.001 (4 (x + 1.6) - z);I = 3 in [1, 4];x(0) = -1", DIAGRAM),
    ('Izhikevich',
     "v' = 0.04 v^2 + 5 v + 140 - u + I;u' = 0.02 (0.2 v - u);when v > 30: v = -50, u = u + 2;I = 10 in [0, 40];"
     'v(0) = -65;u(0) = -13;v in [-80, 40];u in [-20, 20]', DIAGRAM),
    ('hundreds of equilibria', WILD_FIELD, REGIMES),
]


def report(title: str, model: str, options: list[str], folder: Path) -> None:
    seconds = []
    for _ in range(RUNS):
        start = time.perf_counter()
        subprocess.run([sys.argv[1], 'plot', model, '-o', str(folder / 'picture.png'), *options], check=True)
        seconds.append(time.perf_counter() - start)
    print(f'{title:24} {" ".join(options):20} {statistics.median(seconds):5.1f} s', flush=True)


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        report('baseline: a lesson', 'competition', PLANE, folder)
        for title, text, options in PICTURES:
            (folder / 'model.sx').write_text(text.replace(';', '\n') + '\n')
            report(title, str(folder / 'model.sx'), options, folder)


if __name__ == '__main__':
    main()
