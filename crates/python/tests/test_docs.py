"""The commands and examples of the docs."""

import os
import re
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).parents[3]


def blocks(page, language):
    text = (ROOT / "docs" / page).read_text(encoding="utf-8")
    return "".join(re.findall(f"```{language}\n(.*?)```", text, re.DOTALL))


def test_the_tutorial_runs():
    path = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
    line = ["bash", "-ec", blocks("tutorial.md", "sh")]
    done = subprocess.run(line, env={**os.environ, "PATH": path}, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    assert "They differ." in done.stdout
    for figure in ["first/v001", "first/v002", ".comparison", "my-decoder/v001"]:
        assert Path("results", figure, "figure.png").exists()
    assert Path("failure/wrong-bits.png").exists()


def test_the_python_page_runs():
    subprocess.run([sys.executable, "-c", blocks("python.md", "python")], check=True)
    assert Path("results/mine/v001/figure.png").exists()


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
