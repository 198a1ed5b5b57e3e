"""The commands and examples of the docs."""

import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[3]


def blocks(page, language):
    text = (ROOT / "docs" / page).read_text(encoding="utf-8")
    return "".join(re.findall(f"```{language}\n(.*?)```", text, re.DOTALL))


PAGES = {
    "tutorial.md": [
        "results/.comparison/figure.png",
        "failure/wrong-bits.png",
        "results/my-decoder/v001/figure.png",
    ],
    "recipes.md": [
        "results/paper/v001/figure.tex",
        "both/figure.svg",
        "results/clipped/v001/figure.png",
        "results/zipper/v001/figure.png",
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


@pytest.mark.parametrize("page", PAGES)
def test_a_page_runs_and_prints_what_it_shows(page):
    path = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
    line = ["bash", "-ec", blocks(page, "sh")]
    if page == "python.md":
        line = [sys.executable, "-c", blocks(page, "python")]
    done = subprocess.run(line, env={**os.environ, "PATH": path}, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    assert all(Path(file).exists() for file in PAGES[page])
    # The portable kernel rounds differently, and so has other counts.
    if not any('"portable"' in file.read_text() for file in Path().rglob("run.json")):
        printed = (done.stdout + done.stderr).splitlines()
        assert [line for line in blocks(page, "text").splitlines() if line not in printed] == []


def test_every_page_with_commands_is_run():
    pages = (page.name for page in (ROOT / "docs").glob("*.md"))
    assert {page for page in pages if blocks(page, "sh") or blocks(page, "python")} == set(PAGES)


def test_the_manuals_rule_is_the_studys():
    rule = (ROOT / "experiments/studies/sabm.py").read_text(encoding="utf-8")
    assert rule in blocks("rules.md", "sh") and rule.count("\n") < 60


def test_each_formula_links_to_a_function_that_names_it():
    text = (ROOT / "docs/method.md").read_text(encoding="utf-8")
    formulas = re.findall(r"^\*\*(\(\d+\))\*\*.*\[`(\w+)`\]\((.*)\)", text, re.MULTILINE)
    assert len(formulas) == text.count("\n**(")
    for number, function, file in formulas:
        source = (ROOT / "docs" / file).read_text(encoding="utf-8")
        comment = re.search(rf"((?: *///.*\n)+).*fn {function}\(", source)
        assert number in comment[1] and "docs/method.md" in comment[1]


def test_links_lead_to_files_and_headings():
    for page in [ROOT / "README.md", *(ROOT / "docs").glob("*.md")]:
        for file, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text("utf-8")):
            target = page.parent / file if file else page
            assert target.exists(), f"{page.name}: {file}"
            if anchor:
                headings = re.findall(r"^#+ (.*)", target.read_text("utf-8"), re.MULTILINE)
                assert anchor in [
                    re.sub(r"[^\w -]", "", h.lower()).replace(" ", "-") for h in headings
                ]
