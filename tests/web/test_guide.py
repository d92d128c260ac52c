from pathlib import Path

from vaxdash.web.dashboard.guide import GUIDE


def test_the_manual_says_what_the_guide_page_says():
    manual = " ".join((Path(__file__).parents[2] / "docs/guide.md").read_text("utf-8").split())
    for heading, paragraphs in GUIDE.items():
        assert " ".join([f"## {heading}", *paragraphs]) in manual
