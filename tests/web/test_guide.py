import re
from pathlib import Path

from vaxdash.text.extraction import extract
from vaxdash.web.dashboard.guide import guide_paragraphs

MANUAL = " ".join((Path(__file__).parents[2] / "docs/guide.md").read_text("utf-8").split())


def test_the_manual_says_what_the_guide_page_says():
    for heading, paragraphs in guide_paragraphs().items():
        assert " ".join([f"## {heading}", *paragraphs]) in MANUAL


def test_every_button_and_tab_that_the_guide_names_is_on_a_page():
    on_pages = {
        message.id
        for message in extract()
        if any(not path.endswith("guide.py") for path, _line in message.locations)
    }
    named = {a or b for a, b in re.findall(r"\*\*(.+?)\*\*|“(.+?)”", MANUAL)}
    assert len(named) > 10
    assert named - on_pages == set()
