"""Rewrites docs/gallery.md and the pictures in docs/pictures/ from the examples. Run it after changing either."""

import tempfile
from pathlib import Path

import pypdfium2
from PIL import Image

import structdsl

DOCS = Path(__file__).parent
PICTURES = DOCS / "pictures"
EXAMPLES = DOCS.parent / "examples"

# Each folder's heading, and the example whose first pages are shown.
TOPICS = {
    "beams": ("Beams", "propped_cantilever"),
    "frames": ("Frames", "portal_in_sway"),
    "trusses": ("Trusses", "warren_truss"),
    "grillages": ("Grillages", "propped_corner"),
    "arches": ("Arches and rings", "two_pinned_arch"),
    "space": ("Space structures", "cranked_post"),
    "sections": ("Thin-walled sections", "channel"),
    "buckling": ("Buckling", "propped_column"),
    "columns": ("Real columns", "strut_under_uniform_load"),
    "energy": ("Energy models", "bar_with_two_springs"),
    "plates": ("Plates", "bowed_plate"),
    "exams": ("Exams", "final_exam"),
}


def draw_pages(example, picture):
    """The first two pages, side by side."""
    with tempfile.TemporaryDirectory() as folder:
        report = Path(folder, "report.pdf")
        structdsl.solve_file(example).write(report)
        pdf = pypdfium2.PdfDocument(report.read_bytes())
    pages = [pdf[index].render(scale=1.25).to_pil() for index in range(min(2, len(pdf)))]
    gap = 6
    sheet = Image.new("RGB", (len(pages) * (pages[0].width + gap) + gap, pages[0].height + 2 * gap), "#c8c8c8")
    for index, page in enumerate(pages):
        sheet.paste(page, (gap + index * (page.width + gap), gap))
    sheet.quantize(128, method=Image.Quantize.FASTOCTREE).save(picture, optimize=True)


def title_of(example):
    return next(line.split('"')[1] for line in example.read_text(encoding="utf-8").splitlines() if '"' in line)


def section(folder, heading, shown):
    examples = sorted((EXAMPLES / folder).glob("*.sd"))
    pictured = EXAMPLES / folder / f"{shown}.sd"
    draw_pages(pictured, PICTURES / f"{folder}.png")
    links = (f"- [{title_of(example)}](../examples/{folder}/{example.name})" for example in examples)
    return "\n".join([f"## {heading}", "", f"![The report of {pictured.name}](pictures/{folder}.png)", "", *links])


def main():
    PICTURES.mkdir(exist_ok=True)
    opening = (
        "# Gallery\n\n`structdsl examples NAME` prints any of these. "
        "[A handout](../examples/handouts/force_method.md) is among them too.\n"
        "`python docs/make_gallery.py` writes this page."
    )
    sections = [section(folder, *topic) for folder, topic in TOPICS.items()]
    (DOCS / "gallery.md").write_text("\n\n".join([opening, *sections]) + "\n", encoding="utf-8")


if __name__ == "__main__":
    main()
