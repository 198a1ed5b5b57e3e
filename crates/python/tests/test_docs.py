"""The commands and examples of the docs."""

import doctest
import importlib
import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[3]


def blocks(page, language):
    """All code blocks of a page in one language, joined."""
    text = (ROOT / "docs" / page).read_text(encoding="utf-8")
    return "".join(re.findall(f"```{language}\n(.*?)```", text, re.DOTALL))


# For each page, some files that its commands write.
PAGES = {
    "tutorial.md": [
        "results/.comparison/figure.png",
        "results/.history/figure.png",
        "failure/wrong-bits.png",
        "results/my-decoder/v001/figure.png",
    ],
    "recipes.md": [
        "results/paper/v001/figure.tex",
        "both/figure.svg",
        "results/clipped/v001/figure.png",
        "results/zipper/v001/figure.png",
    ],
    "adding-a-decoder.md": [
        "factors/figure.png",
        "results/threshold/v001/figure.png",
        "time/table.tex",
    ],
    "rules.md": ["results/mine/v001/figure.png"],
    "deep.md": ["results/deep/v001/extrapolated.csv", "results/deep/v001/stall.csv"],
    "ldpc.md": ["results/rival/v001/figure.png"],
    "paper.md": ["tuned.yaml", "rates/figure.tex", "work/figure.tex", "work/table.tex"],
    "manifests.md": ["results/mine/v001/figure.png"],
    "codes.md": ["h.alist", "pair.yaml"],
    "structures.md": ["results/stairs/v001/figure.png"],
    "figures.md": ["plot/figure.tex"],
    "results.md": ["results/.comparison/figure.png"],
    "clusters.md": ["shards/merged/points.csv"],
    "python.md": ["results/mine/v001/figure.png"],
}


def run_page(page):
    """Runs the commands of a page, and returns the lines that they print."""
    if page == "python.md":
        line = [sys.executable, "-c", blocks(page, "python")]
    else:
        line = ["bash", "-ec", blocks(page, "sh")]
    # The `pppc` of this interpreter comes first.
    path = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])

    done = subprocess.run(line, env={**os.environ, "PATH": path}, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    return (done.stdout + done.stderr).splitlines()


@pytest.mark.parametrize("page", PAGES)
def test_a_page_runs_and_prints_what_it_shows(page):
    printed = run_page(page)
    for file in PAGES[page]:
        assert Path(file).exists(), file

    # The portable kernel rounds differently, and so has other counts.
    is_portable = any('"portable"' in file.read_text() for file in Path().rglob("run.json"))
    if not is_portable:
        shown = blocks(page, "text").splitlines()
        assert [line for line in shown if line not in printed] == []


def test_every_page_with_commands_is_run():
    pages = (page.name for page in (ROOT / "docs").glob("*.md"))
    with_commands = {page for page in pages if blocks(page, "sh") or blocks(page, "python")}
    assert with_commands == set(PAGES)


@pytest.mark.parametrize(
    "module", ["pppc", "pppc._codes", "pppc._decoders", "pppc._definitions", "pppc._results"]
)
def test_the_examples_in_the_docstrings_hold(module):
    outcome = doctest.testmod(importlib.import_module(module))
    assert outcome.attempted
    assert not outcome.failed


def rule_of_the_study():
    return (ROOT / "experiments/studies/sabm.py").read_text(encoding="utf-8")


def test_the_manual_shows_the_rule_of_the_study():
    assert rule_of_the_study() in blocks("rules.md", "sh")


def test_the_rule_of_the_study_takes_under_60_lines():
    assert rule_of_the_study().count("\n") < 60


def test_each_formula_links_to_a_function_that_names_it():
    text = (ROOT / "docs/method.md").read_text(encoding="utf-8")
    # Such a line reads: **(2)** ... [`function`](file)
    formulas = re.findall(r"^\*\*(\(\d+\))\*\*.*\[`(\w+)`\]\((.*)\)", text, re.MULTILINE)
    assert len(formulas) == text.count("\n**(")

    for number, function, file in formulas:
        source = (ROOT / "docs" / file).read_text(encoding="utf-8")
        doc_comment = re.search(rf"((?: *///.*\n)+).*fn {function}\(", source)[1]
        assert number in doc_comment, function
        assert "docs/method.md" in doc_comment, function


def local_links(page):
    """The file and the anchor of each link that stays in the repository. Either may be empty."""
    return re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text("utf-8"))


def anchors(page):
    """The anchors that GitHub makes of a page's headings."""
    headings = re.findall(r"^#+ (.*)", page.read_text("utf-8"), re.MULTILINE)
    return [re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings]


def test_links_lead_to_files_and_headings():
    for page in [ROOT / "README.md", *(ROOT / "docs").glob("*.md")]:
        for file, anchor in local_links(page):
            target = page.parent / file if file else page
            assert target.exists(), f"{page.name}: {file}"
            if anchor:
                assert anchor in anchors(target), f"{page.name}: {file}#{anchor}"
