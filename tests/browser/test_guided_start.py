"""Setting up a campaign, step by step."""

import re

from playwright.sync_api import expect

from tests.browser.driver import PHONE
from tests.browser.test_access import assert_accessible
from vaxdash.loading.load import default_scenario, load_scenario
from vaxdash.questions.dose_interval.report.advice import answer
from vaxdash.text.language import use_language


def test_eleven_actions_in_french_lead_from_a_fresh_page_to_a_cholera_briefing(new_dashboard):
    """An action is a click, or filling one box, with or without Enter."""
    dashboard = new_dashboard(locale="fr-FR").open()
    page, guide = dashboard.page, dashboard.page.locator("dialog.guide")

    def click(name, within=guide):
        return lambda: within.get_by_role("button", name=name, exact=True).click()

    def enter(role, name, text):
        def action():
            box = guide.get_by_role(role, name=name, exact=True)
            box.fill(text)
            box.press("Enter")

        return action

    actions = [
        click("Préparer une campagne", page),
        click("Choléra"),
        enter("combobox", "Lieu", "haiti"),
        enter("textbox", "Population", "400 000"),
        click("Suivant"),
        click("Suivant"),
        enter("textbox", "Combien de doses", "300 000"),
        click("La semaine prochaine"),
        click("Suivant"),
        enter("textbox", "Cas cette semaine", "120"),
        click("Synthèse"),
    ]
    assert len(actions) < 12
    for action in actions[:-1]:
        action()
        dashboard.settle()

    found = dashboard.scenario
    next_week = found.start_date.fromordinal(found.start_date.toordinal() + 7)
    district = {"preset": "custom", "country": "HTI", "population": 400_000, "cases_per_week": 120}
    as_a_file = load_scenario(
        {
            "version": 3,
            "start_date": found.start_date,
            "disease": {"preset": "cholera"},
            "place": district,
            "supply": {
                "typical_doses": False,
                "deliveries": [{"date": next_week, "doses": 300_000}],
            },
        }
    )
    assert found.model_dump(exclude={"entries"}) == as_a_file.model_dump()
    with use_language("fr"):
        headline = answer(as_a_file).headline
    expect(guide.locator(".headline")).to_have_text(headline)
    borrowed = guide.get_by_role("table")
    expect(borrowed).to_contain_text("OMS")
    expect(borrowed).not_to_contain_text("(Rt)")  # the course of real outbreaks sets it
    expect(borrowed).not_to_contain_text("Cas cette semaine")

    actions[-1]()
    paper = dashboard.settle().page.locator(".paper")
    for text in (headline, "Choléra", "Haïti"):
        expect(paper).to_contain_text(text)
    assert not re.search("COVID|Paulo", paper.inner_text())
    assert len(re.findall(rb"/Type\s*/Page\b", page.pdf(prefer_css_page_size=True))) == 2


def test_every_step_can_be_skipped_by_keyboard_on_a_phone(dashboard):
    page, guide = dashboard.open().page, dashboard.page.locator("dialog.guide")
    page.set_viewport_size(PHONE)
    opener = page.get_by_role("button", name="Set up a campaign").first
    expect(opener).to_be_in_viewport()
    opener.press("Enter")
    for title in ("Disease", "Place", "Vaccine", "Doses", "The epidemic"):
        expect(guide.locator("[aria-current]")).to_have_text(title)
        expect(guide.get_by_role("heading", level=3)).to_be_focused()
        expect(guide.get_by_role("button", name=re.compile("Upload")).first).to_be_attached()
        assert dashboard.settle().page.evaluate(
            "guide => guide.scrollWidth <= guide.clientWidth", guide.element_handle()
        )
        assert_accessible(dashboard, "dialog.guide")
        guide.get_by_role("button", name=re.compile("^(Next|See the answer)$")).press("Enter")
    expect(guide.locator(".headline")).to_have_text(dashboard.settle().headline)
    assert_accessible(dashboard, "dialog.guide")
    page.keyboard.press("Escape")
    expect(opener).to_be_focused()
    assert dashboard.scenario == default_scenario()


def test_a_step_takes_a_file_and_is_not_left_with_a_bad_value(dashboard):
    page, guide = dashboard.open().page, dashboard.page.locator("dialog.guide")
    page.locator("#guided-start").click()
    guide.get_by_role("button", name="New disease").click()
    guide.get_by_label("Time to illness").fill("90")
    guide.get_by_role("button", name="Next").click()
    expect(guide.get_by_role("alert").last).to_contain_text("from 0.5 to 60")
    expect(dashboard.settle().page.locator(".trail [aria-current]")).to_have_text("Disease")
    guide.get_by_role("button", name="Undo").click()

    guide.get_by_role("button", name="Upload the disease's figures").click()
    upload = guide.locator("dialog")
    file = {"name": "x.csv", "mimeType": "text/csv", "buffer": b"Time to illness;2,5\n"}
    upload.locator("input[type=file]").set_input_files(file)
    upload.get_by_role("button", name="Apply").click()
    expect(guide.get_by_label("Time to illness")).to_have_value("2.5")
    assert dashboard.settle().scenario.disease.latent_days == 2.5
