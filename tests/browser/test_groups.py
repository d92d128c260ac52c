"""An official with 25,000 mpox doses and three groups gets an order and a briefing."""

from playwright.sync_api import expect

from tests.browser.driver import link_to
from tests.browser.test_access import assert_accessible
from tests.browser.test_entries import fill, open_guide
from tests.browser.test_uploads import press

ORDER = "Vaccinate Contacts of cases first, then Sex workers and Health workers."
UGANDA = {"version": 3, "disease": {"preset": "mpox"}, "place": {"preset": "UGA"}}


def open_dialog(dashboard, title):
    dashboard.page.get_by_role("button", name=title).click()
    return dashboard.settle().page.locator("dialog[open]")


def test_from_an_empty_page_to_a_briefing(dashboard):
    dashboard.open().go_to("groups").choose("disease.preset", "mpox").choose(
        "place.preset", "Uganda"
    )
    assert dashboard.headline == "Enter your groups at risk to get an order."
    dashboard.type("supply.initial_stock", "25,000").type("supply.capacity_per_day", "2000")
    dialog = open_dialog(dashboard, "Enter the groups")
    for row, people, cases in ((0, "3,000", "9000"), (1, "12,000", "180"), (3, "30,000", "12")):
        dialog.get_by_label(f"People, row {row + 1}").fill(people)
        dialog.get_by_label(f"Cases so far, row {row + 1}").fill(cases)
    press(dashboard, dialog, "Apply")
    expect(dialog.get_by_role("alert")).to_contain_text("has more cases than people")
    dialog.get_by_label("Cases so far, row 1").fill("90")
    press(dashboard, dialog, "Apply")
    assert dashboard.headline == ORDER
    expect(dashboard.page.locator("body")).to_contain_text("To suit your groups, we assume")
    expect(dashboard.page.locator("body")).to_contain_text("Assumed from your groups")
    assert dashboard.type("place.cases_per_week", "60").headline == ORDER
    expect(dashboard.card("group-order")).to_contain_text("2. Sex workers")
    assert_accessible(dashboard)

    dashboard.choose("vaccine.fractional.allowed", True)
    expect(dashboard.page.locator(".lead")).to_contain_text("trained staff")
    briefing = dashboard.open_briefing().page.locator("article.briefing")
    expect(briefing).to_contain_text(ORDER)
    expect(briefing).to_contain_text("Doses for each case averted")


def test_a_pasted_table_gives_groups_whose_names_stay_text(dashboard):
    place = {"place": {"preset": "UGA", "cases_per_week": 60}}
    dialog = open_dialog(
        dashboard.open("groups", link_to(**UGANDA | place)), "Upload or paste groups"
    )
    cells = "Group\tPeople\tAges\tCases\n<i>Drivers</i>\t9,000\t20-59\t25\nFishers\t15,000\t15+\t3"
    dialog.get_by_label("Or paste cells from a spreadsheet").fill(cells)
    expect(dialog).to_contain_text("As read from your file")
    press(dashboard, dialog, "Apply")
    assert dashboard.headline.startswith("Vaccinate <i>Drivers</i> first")


def test_the_guided_start_asks_the_ages_of_a_group(dashboard):
    guide = open_guide(dashboard.open("", link_to(**UGANDA)), "Place")
    fill(dashboard, guide, "Population", "40,000")
    fill(dashboard, guide, "Ages of its people", "18+")
    people = dashboard.scenario.place.population
    assert sum(people) == 40_000 and people[:3] == (0, 0, 0)
