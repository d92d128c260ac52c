"""The menu "Research models", by keyboard, by pointer and on a phone."""

import pytest
from playwright.sync_api import expect

from tests.browser.driver import PHONE, link_to
from tests.browser.test_access import assert_accessible

MODELS = ["Who first", "Where first", "Which vaccine"]


def test_the_keyboard_opens_follows_and_leaves_the_menu(dashboard):
    page = dashboard.open("method", link_to(horizon_days=120)).page
    links, title = page.locator("nav").get_by_role("link"), page.locator("nav summary")
    questions = ["Dose interval", "Districts", "Groups"]
    closed = [*questions, "Method", "Guide"]
    expect(links).to_have_text(closed)

    title.press("Enter")
    expect(links).to_have_text([*questions, *MODELS, "Method", "Guide"])
    assert_accessible(dashboard, "header")
    page.keyboard.press("Tab")
    page.keyboard.press("Escape")
    expect(links).to_have_text(closed)
    expect(title).to_be_focused()

    for key in ("Space", "Tab", "Tab", "Tab", "Tab"):
        page.keyboard.press(key)
    expect(links).to_have_text(closed)
    expect(links.nth(len(questions))).to_be_focused()

    title.focus()
    for key in ("Enter", "Tab", "Tab", "Tab", "Enter"):
        page.keyboard.press(key)
    expect(title).to_have_text("Research models: Which vaccine")
    expect(title).to_have_attribute("aria-current", "true")
    expect(links).to_have_text(closed)
    assert "/which-vaccine#" in dashboard.settle().page.url
    assert dashboard.scenario.horizon_days == 120


@pytest.mark.parametrize("language", ["en", "fr"])
def test_the_open_menu_fits_a_phone_and_a_tap_elsewhere_closes_it(dashboard, language):
    page = dashboard.open("which-vaccine").set_language(language).page
    page.set_viewport_size(PHONE)
    page.locator("nav summary").click()
    links = page.locator(".page-menu").get_by_role("link")
    expect(links).to_have_count(len(MODELS))
    for link in links.all():
        box = link.bounding_box()
        assert 0 <= box["x"] < box["x"] + box["width"] <= PHONE["width"]
        link.click(trial=True)  # fails if anything covers it
    page.locator(".brand").click()
    expect(links).to_have_count(0)
