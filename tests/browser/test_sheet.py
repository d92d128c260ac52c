"""The user's own sheet in the dialog, and figures pasted into the table by age."""

from playwright.sync_api import expect

from tests.browser.test_uploads import deliveries_of, open_dialog, press, serious_violations, upload

LEDGER = """Central store
Date,Batch,Expiry,Ordered doses,Received doses
2021-03-01,<i>B1</i>,2021-10-31,900000,500000
2021-03-15,B2,2021-11-30,400000,300000
Total,,,1300000,800000
"""


def test_a_role_is_changed_on_the_sheet_and_kept_for_next_weeks_file(dashboard):
    dialog = open_dialog(dashboard.open(), "Upload deliveries", "deliveries")
    upload(dashboard, dialog, LEDGER.encode())
    expect(dialog.locator(".question")).to_contain_text("Which column holds the doses delivered?")
    expect(dialog.locator(".file-sheet")).to_contain_text("<i>B1</i>")

    def role(column):
        return dialog.get_by_label(f"Role of the column “{column}”")

    dialog.get_by_role("cell", name="900000").click()
    expect(role("Ordered doses")).to_be_focused()
    role("Ordered doses").select_option(label="Doses delivered")
    expect(dialog).to_contain_text("1,300,000 in all")
    role("Received doses").select_option(label="Doses delivered")
    expect(dialog).to_contain_text("800,000 in all")
    marked = dialog.locator(".file-sheet thead .has-role option:first-child")
    expect(marked).to_have_text(["Dates", "Lot", "Expiry", "Doses delivered"])
    expect(dialog.locator(".file-sheet .is-out")).to_contain_text("a total")
    expect(dialog).to_contain_text("5 in all. Used: 2. Left out: 1. Header or empty: 2.")
    assert serious_violations(dashboard) == []
    press(dashboard, dialog, "Apply")

    dialog = open_dialog(dashboard, "Upload deliveries")
    upload(
        dashboard,
        dialog,
        LEDGER.replace("Total,,,1300000,800000", "2021-03-22,B3,,9,70000").encode(),
    )
    press(dashboard, dialog, "Read it as last time")
    press(dashboard, dialog, "Apply")
    assert [doses for _date, doses in deliveries_of(dashboard)] == [500_000, 300_000, 70_000]


def test_a_file_of_another_kind_moves_on_to_its_own_dialog(dashboard):
    dialog = open_dialog(dashboard.open(), "Upload deliveries", "deliveries")
    upload(
        dashboard, dialog, b"date,first doses,second doses\n2021-03-01,7000,0\n2021-03-02,4000,0"
    )
    expect(dialog.locator(".question")).to_contain_text("seems to hold something else")
    press(dashboard, dialog, "Open it in “Upload doses given”")
    expect(dialog).to_contain_text("11,000 in all")
    press(dashboard, dialog, "Apply")
    assert sum(row.first_doses for row in dashboard.scenario.campaign.doses_given) == 11_000
    assert deliveries_of(dashboard) == []


def paste(dashboard, dialog, cell, text):
    dialog.locator(f"[name=cell-{cell}]").evaluate(
        """(box, text) => {
            const clipboardData = new DataTransfer();
            clipboardData.setData("text/plain", text);
            box.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true }));
        }""",
        text,
    )
    dashboard.settle()


def test_severity_pasted_with_the_cursor_in_population_leaves_the_people_alone(dashboard):
    people = dashboard.open().scenario.place.population
    dialog = open_dialog(dashboard, "Figures by age", "place")
    column = dialog.locator("thead th").nth(4).inner_text()
    paste(dashboard, dialog, "0-0", "Age\tHospitalised (%)\n0-19\t0.6\n20-59\t3.2\n60+\t18")
    expect(dialog.locator(".question")).to_contain_text("“Hospitalised (%)”?")
    dialog.locator(".question select").select_option(label=column)
    press(dashboard, dialog, "Use this")
    press(dashboard, dialog, "Apply")
    place = dashboard.scenario.place
    assert (place.population, place.admitted_share) == (people, (0.006, 0.032, 0.18))


def test_shares_pasted_for_a_percentage_get_a_question(dashboard):
    dialog = open_dialog(dashboard.open(), "Figures by age", "place")
    paste(dashboard, dialog, "0-1", "0.59\n0.4\n0.25")
    press(dashboard, dialog, "Apply")
    expect(dialog.locator(".question")).to_contain_text("What does 0.59 mean")
    assert serious_violations(dashboard) == []
    press(dashboard, dialog, "59%")
    assert dashboard.scenario.place.recovered_share == (0.59, 0.4, 0.25)
