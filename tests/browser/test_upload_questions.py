"""The reader's questions, line lists and tables by age, as a user meets them."""

from playwright.sync_api import expect

from tests.browser.driver import link_to
from tests.browser.test_uploads import deliveries_of, open_dialog, press, serious_violations, upload
from tests.tables.helpers import csv_of, day
from vaxdash.scenario.ages import FIVE_YEAR_GROUPS

DISTRICT = {"preset": "custom", "country": "HTI", "population": 400_000}
CHOLERA = {"version": 2, "disease": {"preset": "cholera"}, "place": DISTRICT}
CLASSES = ["Confirmé", "Confirmé", "Suspect", "Non cas"]
PATIENTS = [
    [day(number), 3 + 7 * at, "FM"[at % 2], CLASSES[at % 4]]
    for number in range(28)
    for at in range(4 * (1 + number % 3) * (number != 9))
]
LINE_LIST = csv_of("N°,Date,Âge,Sexe,Classification", ([n, *row] for n, row in enumerate(PATIENTS)))
CENSUS = "Âge;Hommes;Femmes\n" + "\n".join(
    f"{label};{20_000 - 1000 * at};{21_000 - 1000 * at}"
    for at, label in enumerate([*(f"{n} à {n + 4} ans" for n in range(0, 80, 5)), "80 ans et plus"])
)
DOUBTFUL = "date,COVID-19 doses,OCV doses\n2021-03-01,1,5000000\n2021-03-08,1,900000\nTBC,1,700000"


def test_a_line_list_is_filtered_and_counted(dashboard):
    dashboard.open(link=link_to(**CHOLERA))
    dialog = open_dialog(dashboard, "Upload cases", "epidemic")
    upload(dashboard, dialog, LINE_LIST.encode())
    expect(dialog).to_contain_text("Which “Classification” do you want?")
    press(dashboard, dialog, "Confirmé")
    expect(dialog).to_contain_text(f"{len(PATIENTS) // 2} in all, one for each row")

    dialog.get_by_text("Change how it is read").click()
    dialog.locator("select[name=where]").last.select_option("Classification=Suspect")
    expect(dialog).to_contain_text(f"{3 * len(PATIENTS) // 4} in all, one for each row")
    press(dashboard, dialog, "Apply")
    reported = dashboard.scenario.epidemic.reported
    assert (reported.measure, reported.first_date) == ("cases", day(0))
    assert list(reported.daily) == [3 * (1 + n % 3) * (n != 9) for n in range(28)]


def test_each_doubt_is_accepted_in_turn(dashboard):
    dashboard.open(link=link_to(**CHOLERA))
    dialog = open_dialog(dashboard, "Upload deliveries", "deliveries")
    upload(dashboard, dialog, DOUBTFUL.encode())
    for doubt in ("Rows with no date hold 700,000", "too many for a place of 400,000 people"):
        expect(dialog.locator(".question")).to_contain_text(doubt)
        expect(dialog.get_by_label("Role of the column “OCV doses”")).to_be_visible()
        expect(dialog.get_by_role("button", name="Apply")).to_be_disabled()
        press(dashboard, dialog, "Read it as it is")
    press(dashboard, dialog, "Apply")
    assert deliveries_of(dashboard) == [("2021-03-01", 5_000_000), ("2021-03-08", 900_000)]


def test_a_census_and_a_survey_fill_the_places_ages_and_contacts(dashboard):
    dashboard.open(link=link_to(**CHOLERA))
    dialog = open_dialog(dashboard, "Upload people by age", "place")
    upload(dashboard, dialog, CENSUS.encode("cp1252"))
    expect(dialog).to_contain_text("425,000 in all, from column “Hommes + Femmes”")
    assert serious_violations(dashboard) == []
    press(dashboard, dialog, "Apply")
    place = dashboard.scenario.place
    assert place.age_groups == FIVE_YEAR_GROUPS
    assert list(place.population) == [41_000 - 2000 * at for at in range(17)]

    dialog = open_dialog(dashboard, "Upload contacts")
    dialog.get_by_label("Or paste cells").fill("\t0-19\t20+\n0-19\t8\t4\n20+\t2\t7")
    expect(dialog).to_contain_text("regrouped")
    press(dashboard, dialog, "Apply")
    place = dashboard.scenario.place
    assert place.mixing == "by-age"
    assert [round(sum(row)) for row in place.contacts] == [12] * 4 + [9] * 13
