"""Scenarios that a user can open from the main page."""

from vaxdash.page_kit.page import Example
from vaxdash.text.language import N_

# Made up, to show the form of a delivery schedule.
_IRREGULAR_DELIVERIES = {
    "2021-03-15": 4_000_000,
    "2021-04-26": 1_500_000,
    "2021-06-21": 8_000_000,
    "2021-07-12": 2_000_000,
    "2021-09-20": 10_000_000,
    "2021-11-29": 6_000_000,
}

EXAMPLES = (
    Example(N_("The paper's setting"), {"version": 3}),
    Example(
        N_("Weak first dose"),
        {"version": 3, "vaccine": {"preset": "CoronaVac", "first_dose_relative_efficacy": 0.35}},
    ),
    Example(
        N_("Scarce supply"),
        {"version": 3, "supply": {"initial_stock": 200_000, "production_per_day": 30_000}},
    ),
    Example(
        N_("Irregular deliveries"),
        {
            "version": 3,
            "start_date": "2021-03-01",
            "supply": {
                "production_per_day": 0,
                "deliveries": [
                    {"date": date, "doses": doses} for date, doses in _IRREGULAR_DELIVERIES.items()
                ],
            },
        },
    ),
    # Made up: 300,000 doses come in a week, and can be given in five days.
    Example(
        N_("Cholera in a district"),
        {
            "version": 3,
            "start_date": "2026-03-02",
            "disease": {"preset": "cholera"},
            "place": {
                "preset": "custom",
                "country": "HTI",
                "population": 400_000,
                "cases_per_week": 120,
            },
            "supply": {
                "initial_stock": 0,
                "deliveries": [{"date": "2026-03-09", "doses": 300_000}],
            },
        },
    ),
    # Made up: a stockpile for one person in ten, on top of the preset's late production.
    Example(
        N_("Influenza pandemic"),
        {
            "version": 3,
            "disease": {"preset": "influenza-2009"},
            "place": {"preset": "PRT"},
            "supply": {"initial_stock": 1_000_000},
        },
    ),
)
