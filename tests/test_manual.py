"""The manual reads on GitHub and builds as a site, and its generated parts are current."""

import re

import pytest

from dualrefl_derivations.ledger import pages
from dualrefl_derivations.ledger.entries import examine, select
from manual import DOCS, python
from pages import Page

ROOT = DOCS.parent
PAGES = [ROOT / "README.md", *sorted(DOCS.rglob("*.md"))]
GITHUB_BUDGET = 2000
FORMULA = re.compile(r"^```math\n(.*?)^```|\$`(.*?)`\$", re.MULTILINE | re.DOTALL)


def maths_cost(text):
    """What GitHub's page script charges: 1 for each formula, and 1 for each opening brace in it."""
    return sum(1 + (block + inline).count("{") for block, inline in FORMULA.findall(text))


def test_the_cost_counts_both_kinds_of_formula_and_nothing_else():
    assert maths_cost("{a} $`x_{1}`$ and `{b}`\n\n```math\n\\frac{a}{b}\n```\n") == 2 + 3


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.relative_to(ROOT).as_posix())
def test_github_typesets_all_the_maths_of_a_page(page):
    text = page.read_text("utf-8")
    assert maths_cost(text) <= GITHUB_BUDGET
    # Maths between bare dollar signs would escape both this count and the site's typesetting.
    prose = re.sub(r"(?ms)^```.*?^```|`[^`]*`|\\\$", "", FORMULA.sub("", text))
    assert "$" not in prose


@pytest.mark.slow
def test_a_chapter_that_outgrows_the_budget_is_split_and_its_links_follow(monkeypatch):
    monkeypatch.setattr(pages, "MATHS_BUDGET", 400)
    claims = select(["4"])
    found = pages.pages([examine(claim) for claim in claims])
    parts = {name.rpartition("/")[2]: text for name, text in found.items() if "/deriv" in name}
    assert len(parts) > 3
    assert max(map(maths_cost, found.values())) <= 400
    assert re.findall(r"(?m)^## (\S+)", "".join(parts.values())) == [c.label for c in claims]
    links = re.findall(r"\[(\S+)\]\(\S*?(chapter[\w-]+\.md)#", "".join(found.values()))
    assert {label for label, _ in links} == {claim.label for claim in claims}
    assert [label for label, name in links if f"\n## {label} " not in parts[name]] == []


@pytest.mark.slow
def test_the_script_draws_every_picture(tmp_path):
    python(DOCS / "tools" / "pictures.py", tmp_path, folder=tmp_path)
    text = "".join(page.read_text("utf-8") for page in PAGES)
    shown = set(re.findall(r"pictures/([\w-]+\.png)", text))
    assert shown == {picture.name for picture in tmp_path.iterdir()}
    assert shown == {picture.name for picture in DOCS.rglob("*.png")}


@pytest.mark.slow
def test_the_site_typesets_every_formula_and_loads_nothing_remote(tmp_path):
    pytest.importorskip("mkdocs", reason="needs the docs extra")
    python("-m", "mkdocs", "build", "--strict", "--site-dir", tmp_path, folder=ROOT)
    for source in PAGES[1:]:
        html = (tmp_path / source.relative_to(DOCS).with_suffix(".html")).read_text("utf-8")
        assert Page(html).tags.count("math") == len(FORMULA.findall(source.read_text("utf-8")))
        assert not re.search(r'<(script|link|img)[^>]+(src|href)="(https?:)?//', html), source
