"""Five questions that set up a campaign, then the answer and what it still borrows."""

from dataclasses import replace

from vaxdash.loading.entries import is_entered
from vaxdash.page_kit.controls import declaration_for, figure_text, is_fitted
from vaxdash.page_kit.declarations import Declaration, value_at
from vaxdash.page_kit.figures_file import figures_dialog
from vaxdash.page_kit.items import Control, GuidedStart, Step, When
from vaxdash.page_kit.shared_controls import (
    COUNTRY,
    DISEASE,
    PLACE,
    PLACE_AGES,
    PLACE_NAME,
    POPULATION_TOTAL,
    SUPPLY,
)
from vaxdash.page_kit.uploads.population import POPULATION
from vaxdash.presets.sources import preset_source
from vaxdash.questions.dose_interval.page.campaign_dialogs import DELIVERIES
from vaxdash.questions.dose_interval.page.epidemic_dialogs import REPORTED
from vaxdash.questions.dose_interval.page.figures import (
    COURSE,
    EFFICACY,
    FIRST_DOSE_SHARE,
    ONE_DOSE,
    RT,
    SEVERITY,
    TODAY,
    VACCINE,
    figure,
)
from vaxdash.questions.dose_interval.page.outlook import EPIDEMIC_COURSE, MAIN_WAVE
from vaxdash.questions.dose_interval.page.shipment import (
    HOW_MANY,
    HOW_SOON,
    IN_DAYS,
    ON_DATE,
    is_one_shipment,
)
from vaxdash.scenario.fields import About
from vaxdash.scenario.place import CUSTOM
from vaxdash.scenario.scenario import Scenario
from vaxdash.scenario.vaccine import ByOutcome
from vaxdash.text.language import N_, _

_STEADY, _CAPACITY, _STOCK = SUPPLY
_IMMUNITY = figure("place.recovered_share")
# What differs most from one place and campaign to the next.
_LOCAL = (
    *(_STOCK, _STEADY, _CAPACITY, *TODAY, RT, _IMMUNITY, *SEVERITY[1:]),
    *(ONE_DOSE, figure("campaign.willing_share")),
)


def still_borrowed(scenario: Scenario) -> list[tuple[str, str, str]]:
    """List the label, value and source of each main figure that the user has not given."""
    no_doses = {one.path for one in (_STOCK, _STEADY) if not value_at(scenario, one.path)}
    return [
        (_(declaration_for(control).about.label), text, preset_source(scenario, control.path))
        for control in _LOCAL
        if control.path not in no_doses
        and (control.shown is None or control.shown(scenario))
        and not is_entered(scenario, control.path)
        and not is_fitted(control, scenario)
        and (text := figure_text(control, scenario))
    ]


_BORROWED = Control(
    "guide.borrowed",
    declared=Declaration(
        list,
        About(
            N_("Still borrowed"),
            N_("These did not come from you. Replace any of them in the side panel."),
        ),
    ),
    shown=lambda scenario: bool(still_borrowed(scenario)),
    value=lambda _scenario: None,
    drawn_as="list",
    details=still_borrowed,
)

# It has a path of its own, because the side panel's slider for the stock is always shown.
_STOCK_BESIDE_DELIVERIES = Control(
    "shipment.stock",
    declared=declaration_for(_STOCK),
    shown=lambda scenario: not is_one_shipment(scenario),
    value=lambda scenario: scenario.supply.initial_stock,
    changes=lambda _scenario, doses: {_STOCK.path: doses},
)

_DISEASE_FILE = figures_dialog(
    "disease-figures", N_("Upload the disease's figures"), [one.path for one in COURSE[1:]]
)
_VACCINE_FILE = figures_dialog(
    "vaccine-figures",
    N_("Upload the vaccine's figures"),
    [
        *(f"vaccine.efficacy.{outcome}" for outcome in ByOutcome.model_fields),
        FIRST_DOSE_SHARE,
        *(f"protection.{dose}_dose_delay_days" for dose in ("first", "second")),
        *(f"schedule.{end}_interval_days" for end in ("shortest", "longest")),
    ],
)

GUIDED_START = GuidedStart(
    "guided-start",
    N_("Set up a campaign"),
    [
        Step(
            "disease",
            N_("Disease"),
            [
                replace(DISEASE, drawn_as="buttons", compact=False, advances=True),
                When(DISEASE.path, "", COURSE, CUSTOM),
                _DISEASE_FILE.slot(),
            ],
            N_("Which disease is it?"),
        ),
        Step(
            "place",
            N_("Place"),
            [
                replace(PLACE, compact=False),
                POPULATION_TOTAL,
                PLACE_AGES,
                When(PLACE.path, "", [replace(COUNTRY, compact=False)], CUSTOM),
                replace(PLACE_NAME, compact=False, advances=True),
                POPULATION,
            ],
            N_("Where will you vaccinate?"),
        ),
        Step(
            "vaccine",
            N_("Vaccine"),
            [
                replace(VACCINE, drawn_as="buttons", compact=False, advances=True),
                When(VACCINE.path, "", [EFFICACY], CUSTOM),
                ONE_DOSE,
                _VACCINE_FILE.slot(),
            ],
            N_("Which vaccine will you give?"),
        ),
        Step(
            "doses",
            N_("Doses"),
            [
                HOW_MANY,
                HOW_SOON,
                IN_DAYS,
                ON_DATE,
                _STOCK_BESIDE_DELIVERIES,
                replace(_CAPACITY, drawn_as="number"),
                replace(_STEADY, drawn_as="number"),
                figure("supply.production_start_day"),
                DELIVERIES,
            ],
            N_("How many doses, when, and how fast?"),
        ),
        Step(
            "epidemic",
            N_("The epidemic"),
            [
                *(replace(one, advances=True) for one in TODAY),
                RT,
                REPORTED,
                EPIDEMIC_COURSE,
                MAIN_WAVE,
            ],
            N_("How large is the epidemic today? One count is enough."),
        ),
        Step("answer", N_("The answer"), [_BORROWED], N_("The answer")),
    ],
)
