"""What the report says of a bifurcation, and the paths that it plots."""

import math

import pytest

from structdsl.energy.curves import Plotter
from structdsl.pipeline.report import build_document
from structdsl.working.document import Figures, Paragraph
from tests.energy.problems import BAR
from tests.reports import solved

SERIES = "load at B: P down\nfind post buckling of P\n"
PROPPED = BAR.replace("spring at A: kr = c", "spring at B: kx = k")


def blocks_of(text):
    return build_document(solved(text)).chapters[0].blocks


@pytest.mark.parametrize(
    ("text", "words", "plots"),
    [
        (BAR + SERIES, "is stable symmetric", 1),
        (PROPPED + SERIES, "is unstable symmetric", 1),
        (BAR + "spring at B: kx = k\n" + SERIES, "c, 3*L**2*k", 2),
        ("coordinate q\nenergy (k - P) q^2 + k q^3\nfind post buckling of P", "is asymmetric", 1),
        ("coordinate q\nenergy k (q^2 - q^3) - P q\nfind post buckling of P", "limit point", 1),
    ],
)
def test_the_kind_is_named_and_plotted(text, words, plots):
    blocks = blocks_of(text)
    assert words in "".join(str(part) for block in blocks if isinstance(block, Paragraph) for part in block.text)
    figures = [figure.name for block in blocks if isinstance(block, Figures) for figure in block.items]
    assert sum(name.startswith("paths") for name in figures) == plots


def test_paths_change_from_stable_to_unstable_at_their_peaks():
    critical = solved(PROPPED + SERIES)[0].outcome.findings[0].result.study.critical
    plotter = Plotter(critical.potential, critical.trial, 0)
    upright, *buckled = plotter.perfect()
    assert [stretch.is_stable for stretch in upright.stretches] == [True, False]
    assert upright.stretches[0].points[-1][1] == pytest.approx(1, abs=0.015)
    for (stretch,) in (path.stretches for path in buckled):
        assert not stretch.is_stable
        assert [load for _, load in stretch.points] == pytest.approx(
            [math.cos(at) for at, _ in stretch.points], abs=1e-6
        )
    for path in plotter.offset():
        # A steady couple e·kL² gives P/kL = cos θ − e/sin θ.
        peak = max(math.cos(step / 1000) - abs(path.flaw) / math.sin(step / 1000) for step in range(1, 1000))
        rising, falling = path.stretches
        assert (rising.is_stable, falling.is_stable) == (True, False)
        assert rising.points[-1][1] == pytest.approx(peak, abs=1e-3)
