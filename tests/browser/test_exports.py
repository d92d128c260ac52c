"""Pictures, tables, files and the briefing: they agree, and users' text stays text."""

import csv
import io
import re
import struct
from datetime import date, datetime
from xml.etree import ElementTree

import openpyxl
from playwright.sync_api import expect

from tests.browser.driver import link_to
from vaxdash.version import MODEL_VERSION

NAMES = ('<b>Plan A</b> & "B"', "=1+1")


def number(text):
    return float(text.replace(",", ""))


def csv_rows(dashboard, name):
    content = dashboard.download(dashboard.card(name).get_by_role("button", name="CSV"))
    return list(csv.reader(io.StringIO(content.decode("utf-8-sig"))))


def svg_text(dashboard, name):
    svg = dashboard.download(dashboard.card(name).get_by_role("button", name="SVG"))
    # Each wrapped line is an element of its own.
    return " ".join(" ".join(ElementTree.fromstring(svg).itertext()).split())


def workbook(dashboard):
    dashboard.page.get_by_role("button", name="Share").click()
    content = dashboard.download(dashboard.page.get_by_role("button", name="Download workbook"))
    dashboard.page.keyboard.press("Escape")
    return openpyxl.load_workbook(io.BytesIO(content))


def tooltip(dashboard, name, across):
    area = dashboard.card(name).locator(".nsewdrag").first
    box = area.bounding_box()
    area.hover(position={"x": across * box["width"], "y": box["height"] / 2}, force=True)
    layer = dashboard.card(name).locator(".hoverlayer")
    expect(layer).not_to_be_empty()
    return "\n".join(layer.locator("text").all_text_contents())


def test_headline_tooltip_csv_and_workbook_agree(dashboard):
    page = dashboard.open(link=link_to(start_date="2021-03-01")).page
    book = workbook(dashboard)

    said = tooltip(dashboard, "rollout", 0.4)
    day = datetime.strptime(re.search(r"\d+ \w{3} \d{4}", said)[0], "%d %b %Y")
    doses = number(re.search(r"Second doses\D*([\d,]+)", said)[1])
    assert doses > 0
    header, *rows = csv_rows(dashboard, "rollout")
    row = next(row for row in rows if row[0] == str(day.date()))
    assert number(row[header.index("Second doses")]) == doses
    header, *rows = book["Daily series"].values
    assert next(row for row in rows if row[0] == day)[header.index("Second doses")] == doses
    dashboard.card("rollout").get_by_role("button", name="Table").click()
    shown = dashboard.card("rollout").locator("tbody tr").nth((day.date() - date(2021, 3, 1)).days)
    expect(shown.locator("th")).to_have_text(f"{day.day} {day:%b %Y}")
    expect(shown.locator("td").nth(1)).to_have_text(f"{doses:,.0f}")

    reasons = page.locator(".reasons").inner_text()
    saving = number(
        re.search(r"About ([\d,]+) fewer deaths than with a wait of 3 weeks", reasons)[1]
    )
    header, *rows = csv_rows(dashboard.open_tab("intervals"), "by-interval")
    deaths = [number(row[header.index("Deaths")]) for row in rows]
    assert round(deaths[0] - deaths[[row[-1] for row in rows].index("Advised")], -2) == saving
    summary = [cell for row in book["Summary"].values for cell in row]
    assert dashboard.headline in summary
    assert set(deaths) <= set(summary)
    assert number(page.locator(".key-figure b").first.inner_text()) == round(deaths[-1], -2)


def test_pictures_stand_alone(new_dashboard):
    dashboard = new_dashboard(permissions=["clipboard-read", "clipboard-write"]).open()
    card = dashboard.card("rollout")
    text = svg_text(dashboard, "rollout")
    for part in (card.locator(name).inner_text() for name in ("h2", ".subtitle", ".footnote")):
        assert part in text
    assert MODEL_VERSION in text
    assert str(date.today().year) in text

    png = dashboard.download(card.get_by_role("button", name="PNG"))
    width, height = struct.unpack(">II", png[16:24])
    assert width >= 1920
    assert width * 9 == height * 16

    card.get_by_role("button", name="Copy").click()
    expect(dashboard.page.locator(".notice")).to_have_text("Copied.", timeout=30_000)
    copied = "async () => (await navigator.clipboard.read())[0].types"
    assert dashboard.page.evaluate(copied) == ["image/png"]
    expect(dashboard.page.locator(".modebar")).to_have_count(0)


def test_the_briefing_prints_alone_on_two_pages_of_either_paper(dashboard):
    page = dashboard.open().page
    headline, confidence = dashboard.headline, dashboard.confidence()
    briefing = dashboard.open_briefing().page.locator(".briefing")
    expect(briefing).to_contain_text(headline)
    expect(briefing).to_contain_text(confidence)
    expect(briefing.locator(".what-if tbody tr")).to_have_count(6)
    expect(briefing.get_by_role("link")).to_have_attribute("href", page.url)
    for paper, width_points in (("A4", b"594"), ("letter", b"612")):
        page.locator("[name=paper]").select_option(paper)
        pdf = page.pdf(prefer_css_page_size=True)
        assert re.findall(rb"/MediaBox \[0 0 (\d+)", pdf) == [width_points] * 2


def test_names_stay_text_everywhere_and_pins_survive_a_reload(dashboard):
    page = dashboard.page
    for name, rt in zip(NAMES, (0.9, 1.3), strict=True):
        dashboard.open(link=link_to(name=name, epidemic={"rt": rt})).open_tab("pinned")
        expect(dashboard.card("rollout")).to_contain_text(name)
        assert name in svg_text(dashboard, "rollout")
        cell = workbook(dashboard)["Summary"]["A1"]
        assert (cell.value, cell.data_type) == (name, "s")
        page.locator("#pin-name").fill(name)
        page.get_by_role("button", name="Pin this scenario").click()

        dashboard.open_briefing()
        page.locator(".sheet [name=title]").fill(name)
        page.locator(".sheet [name=note]").fill(name)
        expect(dashboard.settle().page.locator(".briefing h1")).to_have_text(name)
        expect(page.locator(".briefing .own-note")).to_have_text(name)
        page.go_back()
        expect(dashboard.card("rollout")).to_be_visible()

    page.reload()
    dashboard.settle().open_tab("pinned")
    expect(dashboard.card("pinned-outcomes").locator("tbody th")).to_have_text(list(NAMES))
    expect(dashboard.card("pinned-inputs").locator("thead th")).to_have_text(["Input", *NAMES])
    differing = dashboard.card("pinned-inputs").locator("tbody th").all_inner_texts()
    assert set(differing) - {"Name of the scenario"} == {"Spread today (Rt)"}
    title = f"Fewest deaths: {NAMES[0]}"
    expect(dashboard.card("pinned-deaths").locator("h2")).to_have_text(title)
    assert title in svg_text(dashboard, "pinned-deaths")
    said = tooltip(dashboard, "pinned-deaths", 0.3)
    assert all(name in said for name in NAMES)
    assert csv_rows(dashboard, "pinned-deaths")[0][1:] == [NAMES[0], "'=1+1"]

    for name in ("C", "D"):
        page.locator("#pin-name").fill(name)
        page.locator("#pin-name").press("Enter")
    expect(page.get_by_role("button", name="Pin this scenario")).to_be_disabled()
    page.get_by_role("button", name=f"Open {NAMES[0]}").click()
    expect(dashboard.box("epidemic.rt")).to_have_value("0.9")
