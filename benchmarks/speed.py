"""Times each piece of work beside its baseline, and says whether it meets its target.

python benchmarks/speed.py [FOLDER] [--repeats N]

The slowest case is sought among the .sd files in FOLDER, or else among the examples. The exit status is 1 if a target
is missed.
"""

import argparse
import os
import platform
import sys
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory

import problems
from timing import Refused, best_of, call_seconds, command_seconds, peak_megabytes

EXAMPLES = Path(__file__).resolve().parent.parent / "examples"
PROPPED = EXAMPLES / "beams" / "propped_cantilever.sd"
MOST_MEGABYTES = 500
SUSPECTS = 3  # the slowest cases in a first pass, which are then timed with care

ONE_LINE_PDF = "import sys, sympy, weasyprint; weasyprint.HTML(string='<p>A line.</p>').write_pdf(sys.argv[1])"


@dataclass(frozen=True)
class Line:
    """`most` is the greatest ratio of `seconds` to `baseline_seconds` that meets the target."""

    work: str
    baseline: str
    most: float
    seconds: float
    baseline_seconds: float
    fits_in_memory: bool = True

    @property
    def holds(self):
        return self.fits_in_memory and self.seconds <= self.most * self.baseline_seconds

    def __str__(self):
        ratio = self.seconds / self.baseline_seconds
        figures = [f"{1 / r:.3g}× faster" if self.most < 0.5 else f"{r:.3g}×" for r in (ratio, self.most)]
        cells = [self.work, f"{self.seconds:.2f}", self.baseline, f"{self.baseline_seconds:.2f}", *figures]
        return f"| {' | '.join(cells)} | {'yes' if self.holds else 'NO'} |"


def python(*arguments):
    return lambda: command_seconds([sys.executable, *arguments])


def structdsl(*arguments):
    return python("-m", "structdsl", *arguments)


def command_lines(pdf, repeats):
    runs = [structdsl("solve", PROPPED, "-o", pdf), python("-c", ONE_LINE_PDF, pdf)]
    yield Line("propped cantilever to PDF", "SymPy and a one-line PDF", 2, *best_of(repeats, *runs))
    runs = [structdsl("solve", PROPPED), structdsl("--help"), python("-c", "import sympy")]
    terminal, helping, importing = best_of(repeats, *runs)
    yield Line("the same to the terminal", "`import sympy`", 2, terminal, importing)
    yield Line("`structdsl --help`", "`import sympy`", 0.5, helping, importing)


def solver_lines(repeats):
    def ours(text):
        return lambda: call_seconds(problems.solve, text, problems.continuous_beam(2))

    long_beam = problems.continuous_beam(200)
    runs = [ours(text) for text in (problems.continuous_beam(20), long_beam, problems.frame(4, 5))]
    short, long, frame, beam = best_of(repeats, *runs, lambda: call_seconds(problems.sympy_beam, 20, 2))
    yield Line("20 spans", "SymPy's `Beam`", 1 / 5, short, beam)
    (truss,) = best_of(repeats, ours(problems.pratt_truss(10)))
    yield Line("10-panel Pratt truss", "SymPy's `Truss`", 1 / 100, truss, call_seconds(problems.sympy_truss, 10, 2))
    yield Line("frame of 4 bays and 5 storeys", "SymPy's `Beam`, 20 spans", 5, frame, beam)
    memory = peak_megabytes(problems.solve, long_beam)
    size = f"in {memory:.0f} MB (at most {MOST_MEGABYTES})" if memory else "memory not measured"
    yield Line(f"200 spans, {size}", "our 20 spans", 25, long, short, (memory or 0) < MOST_MEGABYTES)


def slowest_line(files, pdf, repeats):
    runs = {file: structdsl("solve", file, "-o", pdf) for file in files}
    suspects = sorted(files, key=lambda file: _seconds_if_solved(runs[file]))[-SUSPECTS:]
    propped, *times = best_of(repeats, structdsl("solve", PROPPED, "-o", pdf), *(runs[file] for file in suspects))
    seconds, file = max(zip(times, suspects, strict=True))
    return Line(f"slowest of {len(files)} cases to PDF ({file.stem})", "propped cantilever to PDF", 3, seconds, propped)


def _seconds_if_solved(run):
    """A folder may hold files that are meant to be refused."""
    try:
        return run()
    except Refused:
        return 0.0


def lines(files, repeats):
    with TemporaryDirectory() as folder:
        pdf = Path(folder, "report.pdf")
        yield from command_lines(pdf, repeats)
        yield from solver_lines(repeats)
        yield slowest_line(files, pdf, repeats)


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("folder", nargs="?", type=Path, default=EXAMPLES, help="where to seek the slowest case")
    parser.add_argument("--repeats", type=int, default=5, help="each time is the best of so many runs")
    options = parser.parse_args()
    files = sorted(options.folder.rglob("*.sd"))
    if not files or options.repeats < 1:
        parser.error("it needs a folder with .sd files in it, and at least one run")
    sys.stdout.reconfigure(encoding="utf-8", line_buffering=True)
    print(f"Python {platform.python_version()} on {platform.system()} {platform.machine()}, {os.cpu_count()} cores\n")
    print("| work | seconds | baseline | seconds | ratio | target | met |\n" + "| --- " * 7 + "|")
    missed = False
    for line in lines(files, options.repeats):
        print(line)
        missed |= not line.holds
    return int(missed)


if __name__ == "__main__":
    sys.exit(main())
