"""Ordinary runs of edits lose nothing that the user entered, change nothing, and add nothing."""

import datetime

from playwright.sync_api import expect

import vaxdash
from tests.browser.driver import PHONE, link_to
from tests.browser.test_access import assert_accessible
from tests.browser.test_uploads import open_dialog, press, upload

STOCK, SHARE = "supply.initial_stock", "vaccine.first_dose_relative_efficacy"


def link(disease, place, **sections):
    return link_to(version=3, disease={"preset": disease}, place={"preset": place}, **sections)


def people(dashboard):
    return round(sum(dashboard.scenario.place.population))


def notice(dashboard):
    return dashboard.page.locator(".lead .set-aside")


def open_guide(dashboard, step):
    dashboard.page.locator("#guided-start").click()
    guide = dashboard.settle().page.locator("dialog.guide")
    press(dashboard, guide.locator(".trail"), step)
    return guide


def fill(dashboard, guide, label, text):
    box = guide.get_by_label(label, exact=True)
    box.fill(text)
    box.press("Enter")
    dashboard.settle()


def test_the_guided_start_keeps_its_answers_in_any_order_and_plans_only_their_doses(dashboard):
    guide = open_guide(dashboard.open(), "Place")
    fill(dashboard, guide, "Population", "250,000")
    expect(guide.get_by_label("Name of the place")).to_be_focused()
    guide.get_by_role("combobox", name="Place", exact=True).fill("Malawi")
    guide.get_by_role("option").first.click()
    press(dashboard, guide.locator(".trail"), "Doses")
    press(dashboard, guide, "Type deliveries")
    rows, due = guide.locator("dialog"), datetime.date.today() + datetime.timedelta(10)
    rows.locator("[name=cell-0-0]").fill(str(due))
    rows.locator("[name=cell-0-1]").fill("200,000")
    press(dashboard, rows, "Apply")
    expect(guide.get_by_label("Or after")).to_have_value("10")
    press(dashboard, guide.locator(".trail"), "Disease")
    press(dashboard, guide, "Cholera")

    scenario = dashboard.scenario
    assert (people(dashboard), scenario.place.country) == (250_000, "MWI")
    expect(guide.locator(".set-aside")).to_have_count(0)
    daily = vaxdash.run(scenario).daily
    assert sum(daily.first_doses[:10]) == 0
    assert 190_000 < sum(daily.first_doses) + sum(daily.second_doses) <= 200_001

    press(dashboard, guide.locator(".trail"), "Doses")
    fill(dashboard, guide, "Or after", "45")
    [delivery] = dashboard.scenario.supply.deliveries
    assert (scenario.day_of(delivery.date), delivery.doses) == (45, 200_000)


def test_a_start_day_with_no_steady_supply_is_said_to_have_no_effect(dashboard):
    guide = open_guide(dashboard.open(link=link("influenza-2009", "IDN")), "Doses")
    fill(dashboard, guide, "How many doses", "50,000,000")
    fill(dashboard, guide, "Steady supply starts after", "120")
    field = guide.locator('[data-field="supply.production_start_day"]')
    expect(field.locator(".caution")).to_contain_text("has no effect")
    expect(dashboard.page.locator(".lead .answer")).to_contain_text("no steady supply")


def test_a_new_place_sets_entries_aside_until_they_are_kept_or_it_is_undone(dashboard):
    before = dashboard.open().type(STOCK, "5,000,000").link
    expect(dashboard.field(STOCK)).to_contain_text("Your own figure")
    dashboard.choose("place.preset", "Peru")
    expect(notice(dashboard)).to_contain_text("São Paulo State: Doses in stock (5,000,000)")
    assert_accessible(dashboard, ".lead")
    press(dashboard, notice(dashboard), "Undo")
    assert dashboard.link == before

    dashboard.choose("place.preset", "Peru").choose("place.preset", "Cusco")
    expect(dashboard.field(STOCK)).not_to_contain_text("Your own figure")
    press(dashboard, notice(dashboard), "Keep them")
    assert dashboard.scenario.supply.initial_stock == 5_000_000
    expect(notice(dashboard)).to_have_count(0)
    press(dashboard, dashboard.field(STOCK), "Reset")
    press(dashboard, notice(dashboard), "Discard them")  # the stock still waits for São Paulo
    assert dashboard.scenario == vaxdash.load_scenario(
        {"version": 3, "place": {"preset": dashboard.scenario.place.preset}}
    )


def test_an_example_says_that_it_replaced_the_campaign_and_can_be_undone(dashboard):
    own = dashboard.open(link=link("cholera", "HTI", horizon_days=30)).link
    for example in ("Weak first dose", "Scarce supply"):
        dashboard.page.get_by_role("link", name=example).click()
        expect(notice(dashboard.settle())).to_contain_text("This example has replaced")
    press(dashboard, notice(dashboard), "Undo")
    assert dashboard.link == own


def test_a_population_typed_before_its_country_can_be_kept(dashboard):
    dashboard.open().open_group("place").type("place.population", "250,000")
    dashboard.choose("place.preset", "Malawi")
    expect(notice(dashboard)).to_contain_text("Population (250,000)")
    press(dashboard, notice(dashboard), "Keep them")
    assert (people(dashboard), dashboard.scenario.place.country) == (250_000, "MWI")


def test_going_back_to_a_disease_or_a_place_restores_its_entries(dashboard):
    dashboard.open(link=link("cholera", "HTI")).type(STOCK, "90,000")
    dialog = open_dialog(dashboard, "Upload cases", "epidemic")
    rows = "".join(f"\n2026-03-{day:02},{20 + day}" for day in range(1, 29))
    upload(dashboard, dialog, f"date,cases{rows}".encode())
    press(dashboard, dialog, "Apply")
    home = dashboard.link
    for path, away, back in [
        ("disease.preset", "mpox", "cholera"),
        ("place.preset", "France", "Haiti"),
    ]:
        assert dashboard.choose(path, away).scenario.epidemic.reported is None
        expect(notice(dashboard)).to_contain_text("Reported counts")
        assert dashboard.choose(path, back).link == home


def test_following_who_firsts_prompt_to_choose_covid_19_loses_nothing(dashboard):
    dashboard.open(link=link("cholera", "HTI")).type(STOCK, "90,000")
    home = dashboard.link
    dashboard.open("who-first", home)
    expect(dashboard.page.locator(".lead")).to_contain_text("Choose COVID-19 as the disease")
    dashboard.choose("disease.preset", "covid-19")
    expect(notice(dashboard)).to_contain_text("as entered for Cholera")
    expect(notice(dashboard)).to_contain_text("(90,000)")
    assert dashboard.open(link=dashboard.link).choose("disease.preset", "cholera").link == home


def test_a_share_typed_for_a_percentage_gets_a_question(dashboard):
    before = dashboard.open().link
    assert dashboard.type(SHARE, "0.6").link == before
    expect(dashboard.field(SHARE)).to_contain_text("Do you mean 60% or 0.6%?")
    press(dashboard, dashboard.field(SHARE), "60%")
    assert dashboard.scenario.first_dose_share == 0.6


def test_a_pending_or_refused_value_outlasts_a_change_of_language(dashboard):
    dashboard.open().type("epidemic.rt", "99")
    dashboard.box(STOCK).fill("1,500")
    dashboard.set_language("fr")
    assert dashboard.scenario.supply.initial_stock == 1500
    expect(dashboard.box("epidemic.rt")).to_have_value("99")
    expect(dashboard.field("epidemic.rt").locator(".error")).to_contain_text("entre 0 et 10")


def test_a_briefings_texts_and_the_open_tab_outlast_a_reload_but_stay_with_their_place(dashboard):
    page = dashboard.open(link=link("cholera", "COL", horizon_days=30)).open_tab("plan").page
    dashboard.open_briefing()
    page.locator("[name=title]").fill("For Colombia")
    page.locator("[name=note]").fill("Ask Ana")
    assert dashboard.settle().scenario.briefing.note == "Ask Ana"
    page.reload()
    expect(dashboard.settle().page.locator("#tab-plan")).to_have_attribute("aria-selected", "true")
    dashboard.open_briefing()
    expect(page.locator("[name=note]")).to_have_value("Ask Ana")
    page.locator("[name=title]").fill("For Bogotá")
    page.go_back()
    assert dashboard.settle().scenario.briefing.title == "For Bogotá"
    dashboard.choose("place.preset", "Haiti")
    expect(notice(dashboard)).to_contain_text("Briefing's title (For Bogotá)")
    dashboard.open_briefing()
    expect(page.locator("[name=title]")).to_have_value("")


def test_a_download_is_named_for_its_disease_and_place(dashboard):
    page = dashboard.open(link=link("cholera", "HTI")).page
    page.get_by_role("button", name="Share").click()
    with page.expect_download() as started:
        page.get_by_role("button", name="Save scenario file").click()
    assert started.value.suggested_filename == "vaxdash-scenario-cholera-haiti.json"
    page.keyboard.press("Escape")


def test_the_advice_takes_the_focus_from_a_button_that_goes(dashboard):
    dashboard.open(link=link_to(version=3, schedule={"interval_days": 21}))
    press(dashboard, dashboard.page, "Go back to the advice")
    expect(dashboard.page.locator(".lead .headline")).to_be_focused()


def test_the_guide_opens_with_a_damaged_link(dashboard):
    dashboard.open(link=link_to()[:-9]).go_to("guide")
    expect(dashboard.page.get_by_role("heading", name="What it answers")).to_be_visible()


def test_the_weekly_plan_shows_every_column_on_a_phone(dashboard):
    dashboard.open(link=link("cholera", "HTI", start_date="2026-03-02")).open_tab("plan")
    dashboard.page.set_viewport_size(PHONE)
    week = dashboard.card("weekly-plan").locator("tbody tr").first
    stock = week.locator('[data-label="Closing stock"]').bounding_box()
    assert stock["x"] + stock["width"] <= PHONE["width"]
    assert week.locator("th").bounding_box()["height"] < 45  # its label, and one line
