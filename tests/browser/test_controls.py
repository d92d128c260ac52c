"""The side panel: places, ages and the interval."""

import pytest
from playwright.sync_api import expect

from tests.browser.driver import link_to
from tests.browser.test_access import assert_accessible

KENYA = {"version": 2, "place": {"preset": "KEN"}}
PASTE = """(box, text) => {
    const clipboardData = new DataTransfer();
    clipboardData.setData("text/plain", text);
    const options = {clipboardData, bubbles: true, cancelable: true};
    box.dispatchEvent(new ClipboardEvent("paste", options));
}"""


def test_the_interval_follows_the_advice_until_it_is_set(dashboard):
    path = "schedule.interval_days"
    field, box = dashboard.open().field(path), dashboard.box(path)
    follow = field.get_by_role("button", name="Follow the advice")
    expect(follow).to_have_attribute("aria-pressed", "true")
    expect(box).to_have_value("63")
    dashboard.slide("vaccine.first_dose_relative_efficacy", 0.1)
    expect(box).to_have_value("21")

    assert dashboard.slide(path, 42).scenario.schedule.interval_days == 42
    expect(follow).to_have_attribute("aria-pressed", "false")
    field.get_by_role("button", name="One dose only").click()
    expect(field.get_by_role("slider")).to_have_attribute("aria-valuetext", "One dose only")
    assert not dashboard.settle().scenario.schedule.second_dose
    follow.click()
    expect(box).to_have_value("21")
    schedule = dashboard.settle().scenario.schedule
    assert (schedule.interval_days, schedule.second_dose) == (None, True)


def test_a_region_is_found_and_a_camp_needs_only_a_name_and_a_size(dashboard):
    dashboard.open(link=link_to(version=2, place={"preset": "HTI-artibonite"}))
    expect(dashboard.field("place.preset").get_by_role("combobox")).to_have_value(
        "Artibonite, Haiti"
    )
    assert dashboard.choose("place.preset", "turkana").scenario.place.preset == "KEN-turkana"

    dashboard.choose("place.preset", "your own")
    dashboard.type("place.name", "Camp 3").type("place.population", "25,000")
    place = dashboard.scenario.place
    assert (place.preset, place.country, sum(place.population)) == ("custom", "KEN", 25_000)
    expect(dashboard.page.locator(".lead")).to_contain_text("in Camp 3")


def test_figures_by_age_are_one_table_that_takes_a_paste(dashboard):
    page = dashboard.open(link=link_to(**KENYA)).open_group("place").page
    people = sum(dashboard.scenario.place.population)
    assert page.locator('[data-group="place"] input:visible').count() < 5
    expect(page.locator(".is-heat-map rect")).to_have_count(17 * 17)
    dashboard.choose("ages.grouping", "decades")
    expect(page.locator(".is-heat-map rect")).to_have_count(9 * 9)
    assert sum(dashboard.scenario.place.population) == pytest.approx(people)

    page.get_by_role("button", name="Figures by age").click()
    table = page.get_by_role("dialog", name="Figures by age")
    first = table.get_by_label("Population, 0-9")
    first.evaluate(PASTE, "1\n" * 10)
    expect(table.get_by_role("alert")).to_contain_text("10 rows where there is room for 9")
    first.evaluate(PASTE, "0-14\t1,200,000\t10%\r\n15-64\t2,000,000\t120%\r\n65+\t300,000\t30%\r\n")
    wrong = table.get_by_label("Prior immunity (%), 15-64")
    expect(wrong).to_have_value("120%")
    table.get_by_role("button", name="Apply").click()
    expect(wrong).to_be_focused()
    assert_accessible(dashboard.settle(), "dialog[open]")
    wrong.fill("20")
    wrong.press("Enter")
    expect(dashboard.box("place.age_groups")).to_have_value("0, 15, 65")
    place = dashboard.settle().scenario.place
    assert (place.population, place.recovered_share) == ((1.2e6, 2e6, 3e5), (0.1, 0.2, 0.3))

    page.locator('[data-panel="contacts"] button').first.click()
    file = {"name": "x.csv", "mimeType": "text/csv", "buffer": b"9,5,0.3\n3,12,0.6\n1.2,4,2\n"}
    page.locator("dialog[open] input[type=file]").set_input_files(file)
    page.get_by_role("button", name="Apply").click()
    expect(page.locator(".is-heat-map")).to_contain_text("12 a day, by people aged 15-64")

    dashboard.choose("place.mixing", "even")
    expect(page.locator(".is-heat-map .caution")).to_contain_text("has no effect")


def test_priority_is_a_list_to_cut_and_reorder_by_keyboard(dashboard):
    field = dashboard.open(link=link_to(**KENYA)).open_group("people").field("campaign.priority")
    expect(field.get_by_role("list")).to_have_count(0)
    dashboard.choose("campaign.priority", "own")
    field.get_by_label("Cut a range at age").fill("18")
    field.get_by_label("Cut a range at age").press("Enter")
    field.get_by_role("button", name="Give no dose to ages 0-17").press("Enter")
    later = field.get_by_role("button", name="Call ages 80+ later")
    later.focus()
    for _press in range(2):
        dashboard.page.keyboard.press("Enter")
        expect(later).to_be_focused()
    assert dashboard.settle().scenario.campaign.priority == "60-79,40-59,80+,20-39,18-19"
    expect(field.get_by_role("button", name="Call ages 0-17 too")).to_be_visible()
    assert_accessible(dashboard, '[data-group="people"]')


def test_efficacy_is_lowered_for_a_range_of_ages(dashboard):
    page = dashboard.open(link=link_to(**KENYA)).open_group("protection").page
    page.get_by_role("button", name="Lower efficacy at some ages").click()
    for at, text in enumerate(["75+", "50", "80"]):
        page.locator(f'[name="cell-0-{at}"]').fill(text)
    page.get_by_role("button", name="Apply").click()
    expect(page.locator('[data-panel="efficacy-by-age"]')).to_contain_text("75+")
    [lowered] = dashboard.settle().scenario.protection.efficacy_by_age
    assert (lowered.ages, lowered.one_dose_share, lowered.two_dose_share) == ("75+", 0.5, 0.8)
