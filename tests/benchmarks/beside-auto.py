"""Whole diagrams beside Debian's auto-07p, both on one thread. The argument is separatrix-cli.

AUTO is given its start, its steps and each branch to switch to, and its compilation is not counted. Its settings are
those of its manual's demonstrations, with the mesh that it needs to place the points to five digits.
"""
import json
import os
import re
import statistics
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

RUNS = 15
LIBRARY = Path('/usr/lib/auto-07p/lib')
CYCLES = "IPS=2,IRS='HB1',ICP=[1,11],ISW=1"


@dataclass
class Problem:
    name: str
    rates: dict[str, str]  # in the parameter p
    windows: list[tuple[float, float]]
    sweep: tuple[float, float]
    start: list[float]  # the equilibrium at the low end
    longest_step: float
    runs: list[str]  # after that of the equilibria, each from the solutions of the last


PROBLEMS = [
    Problem('Rosenzweig-MacArthur', {'x': '10*x*(1 - x/p) - x*y/(1 + 0.3*x)', 'y': '4*x*y/(1 + 0.3*x) - 10*y'},
            [(0, 70), (0, 120)], (12, 60), [10, 20 / 3], 0.5, [CYCLES]),
    Problem('FitzHugh-Nagumo', {'x': 'x - x*x*x/3 - y + p', 'y': '0.08*(x + 0.7 - 0.8*y)'},
            [(-2.5, 2.5), (-1, 2.5)], (0, 2), [-1.199408035244035, -0.6242600440550439], 0.05, [CYCLES + ',NMX=510']),
    Problem('food chain', {'x': 'x*(1 - x) - 5*x*y/(1 + p*x)', 'y': '5*x*y/(1 + p*x) - 0.1*y*z/(1 + 2*y) - 0.4*y',
                           'z': '0.1*y*z/(1 + 2*y) - 0.01*z'},
            [(0, 1.1), (0, 0.6), (0, 16)], (2, 2.35), [0.75, 0.125, 13.75], 0.1,
            [CYCLES, "IPS=2,IRS='PD1',ICP=[1,11],ISW=-1"]),
]


def compile_for_auto(problem: Problem, folder: Path) -> None:
    names = ', '.join(problem.rates)
    lines = ['subroutine func(ndim, u, icp, par, ijac, f, dfdu, dfdp)', 'integer ndim, icp(*), ijac',
             f'real u(ndim), par(*), f(ndim), dfdu(*), dfdp(*), p, {names}', 'p = par(1)']
    lines += [f'{name} = u({i})' for i, name in enumerate(problem.rates, 1)]
    lines += [f'f({i}) = {rate}' for i, rate in enumerate(problem.rates.values(), 1)]
    lines += ['end', 'subroutine stpnt(ndim, u, par, t)', 'integer ndim', 'real u(ndim), par(*), t',
              f'par(1) = {problem.sweep[0]}']
    lines += [f'u({i}) = {value}' for i, value in enumerate(problem.start, 1)]
    lines += ['end'] + [f'subroutine {unused}\nend' for unused in ('bcnd', 'icnd', 'fopt', 'pvls')]
    (folder / 'model.f90').write_text('\n'.join(lines) + '\n')
    subprocess.run(['gfortran', '-O2', '-fdefault-real-8', 'model.f90', *LIBRARY.glob('*.o'), '-fopenmp', '-o', 'auto'],
                   cwd=folder, check=True)


def timed(command: list[str], folder: Path) -> tuple[float, str]:
    start = time.perf_counter()
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True, check=True,
                          env=os.environ | {'OMP_NUM_THREADS': '1'})
    return 1000 * (time.perf_counter() - start), done.stdout


def run_auto(problem: Problem, folder: Path) -> tuple[float, list[float]]:
    low, high = problem.sweep
    common = (f'NDIM={len(problem.rates)},ILP=1,ISP=2,NTST=40,NCOL=4,IAD=3,NMX=2000,NPR=2000,MXBF=0,IID=0,JAC=0\n'
              'ITMX=8,ITNW=7,NWTN=3,EPSL=1e-7,EPSU=1e-7,EPSS=1e-5,IADS=1\n'
              f'DS={problem.longest_step / 10},DSMIN=1e-7,DSMAX={problem.longest_step},RL0={low - 1e-9},RL1={high}\n')
    total, values = 0.0, []
    for run in ['IPS=1,IRS=0,ICP=[1],ISW=1'] + problem.runs:
        (folder / 'fort.2').write_text(common + run + '\n')
        milliseconds, output = timed(['./auto'], folder)
        total += milliseconds
        values += map(float, re.findall(r' (?:HB|LP|PD) +\d+ +(\S+)', output))
        (folder / 'fort.8').replace(folder / 'fort.3')
    return total, values


def run_ours(problem: Problem, folder: Path) -> tuple[float, list[float]]:
    lines = [f"{name}' = {rate}\n{name} in {list(window)}"
             for (name, rate), window in zip(problem.rates.items(), problem.windows)]
    (folder / 'model.sx').write_text('\n'.join(lines) + f'\np = {problem.sweep[0]} in {list(problem.sweep)}\n')
    command = [str(Path(sys.argv[1]).resolve()), 'bifurcate', 'model.sx', '--vary', 'p', '--threads', '1']
    points = json.loads(timed(command + ['--json'], folder)[1])['points']
    return timed(command, folder)[0], [point['value'] for point in points]


def main() -> None:
    totals = [0.0, 0.0]
    print(f'{"":22} {"AUTO":>9} {"ours":>9}  greatest distance from a point of ours to one of AUTO\'s')
    for problem in PROBLEMS:
        with tempfile.TemporaryDirectory() as name:
            folder = Path(name)
            compile_for_auto(problem, folder)
            pairs = [(run_auto(problem, folder), run_ours(problem, folder)) for _ in range(RUNS)]
        times = [statistics.median(pair[side][0] for pair in pairs) for side in range(2)]
        (_, theirs), (_, ours) = pairs[0]
        distance = max(min(abs(value - other) for other in theirs) for value in ours)
        print(f'{problem.name:22} {times[0]:6.0f} ms {times[1]:6.0f} ms  {distance:.0e}')
        totals = [total + own for total, own in zip(totals, times)]
    print(f'{"in all":22} {totals[0]:6.0f} ms {totals[1]:6.0f} ms')


if __name__ == '__main__':
    main()
