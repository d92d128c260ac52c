"""The inputs of the main page: the five sliders first, the rest folded away."""

from collections.abc import Callable
from typing import get_args

from vaxdash.page_kit.page import Control, Group, Item
from vaxdash.page_kit.shared_controls import PLACE, START_DATE, SUPPLY
from vaxdash.questions.dose_interval.analysis.compare import chosen_option
from vaxdash.questions.dose_interval.page.campaign_dialogs import CAMPAIGN, DELIVERIES
from vaxdash.questions.dose_interval.page.epidemic_dialogs import ADMISSIONS, RT_CHANGES
from vaxdash.scenario.place import Borrowable
from vaxdash.scenario.scenario import Scenario
from vaxdash.scenario.uncertainty import Uncertainty
from vaxdash.text.formats import DAYS_PER_WEEK, format_interval, format_list, format_share
from vaxdash.text.language import N_, _

FIRST_DOSE_SHARE = "vaccine.first_dose_relative_efficacy"


def _interval_slider(scenario: Scenario) -> tuple[int, int, int]:
    """The paper's 3 to 12 weeks, widened to the whole weeks that the licence allows."""
    schedule = scenario.schedule
    first_week = min(3, schedule.shortest_interval_days // DAYS_PER_WEEK)
    last_week = max(12, schedule.longest_interval_days // DAYS_PER_WEEK)
    return first_week * DAYS_PER_WEEK, last_week * DAYS_PER_WEEK, DAYS_PER_WEEK


def _place_figure(name: str) -> Control:
    def caution(scenario: Scenario) -> str:
        return _("Borrowed from São Paulo") if name in scenario.place.borrowed else ""

    return Control(f"place.{name}", caution=caution)


def _protection(name: str, shown: Callable[[Scenario], bool] | None = None) -> Control:
    return Control(f"protection.{name}", shown=shown)


def _wanes(scenario: Scenario) -> bool:
    return scenario.protection.first_dose_wanes or scenario.protection.second_dose_wanes


def _depends_on_interval(scenario: Scenario) -> bool:
    return scenario.protection.short_interval_share < 1


def _moved_by_slider(scenario: Scenario) -> str:
    used = scenario.first_dose_efficacy(scenario.first_dose_share)
    if used == scenario.protection.first_dose_efficacy.as_tuple():
        return ""
    return _("The slider has moved these to {shares}.").format(
        shares=format_list([format_share(share) for share in used])
    )


_PLACE_FIGURES: list[Item] = [
    Control("place.name"),
    Control("place.population"),
    *(_place_figure(name) for name in get_args(Borrowable) if name != "admissions_per_day"),
]

_PROTECTION: list[Item] = [
    Control("protection.preset"),
    Control("vaccine.efficacy"),
    _protection("first_dose_by_outcome"),
    Control(
        "protection.first_dose_efficacy",
        shown=lambda scenario: scenario.protection.first_dose_by_outcome,
        caution=_moved_by_slider,
    ),
    _protection("first_dose_delay_days"),
    _protection("second_dose_delay_days"),
    _protection("first_dose_wanes"),
    _protection("first_dose_waning_days", lambda scenario: scenario.protection.first_dose_wanes),
    _protection("second_dose_wanes"),
    _protection("second_dose_waning_days", lambda scenario: scenario.protection.second_dose_wanes),
    _protection("waned_share", _wanes),
    _protection("short_interval_share"),
    _protection("short_interval_days", _depends_on_interval),
    _protection("long_interval_days", _depends_on_interval),
    _protection("older_efficacy_share"),
    _protection("first_dose_transmission_cut"),
    _protection("second_dose_transmission_cut"),
]

CONTROLS: list[Item] = [
    PLACE,
    Control("vaccine.preset"),
    Control(FIRST_DOSE_SHARE, slider=(0, 1, 0.01)),
    *SUPPLY,
    Control(
        "schedule.interval_days",
        slider=_interval_slider,
        note=lambda scenario: format_interval(chosen_option(scenario)),
    ),
    Control("epidemic.rt"),
    Group(
        "deliveries",
        N_("Start date and deliveries"),
        [START_DATE, DELIVERIES, Control("supply.production_start_day"), Control("supply.wastage")],
    ),
    Group("campaign", N_("Campaign so far"), [CAMPAIGN]),
    Group(
        "epidemic",
        N_("The epidemic"),
        [_place_figure("admissions_per_day"), ADMISSIONS, RT_CHANGES],
    ),
    Group("place", N_("Figures for this place"), _PLACE_FIGURES),
    Group("protection", N_("Efficacy and field evidence"), _PROTECTION),
    Group(
        "people",
        N_("Who gets vaccinated"),
        [
            Control("campaign.priority"),
            Control("campaign.eligible_share"),
            Control("campaign.willing_share"),
            Control("schedule.dropout"),
        ],
    ),
    Group(
        "more",
        N_("More assumptions"),
        [
            Control("method.judge_by"),
            Control("horizon_days"),
            Control("schedule.shortest_interval_days"),
            Control("schedule.longest_interval_days"),
            Control("method.second_dose_flow"),
            Control("name"),
        ],
    ),
]

RANGES = Group(
    "ranges",
    N_("Plausible ranges"),
    [Control(f"uncertainty.{name}") for name in Uncertainty.model_fields],
)

SHOCK: list[Item] = [
    Control("supply_shock.fall", slider=(0, 1, 0.05)),
    Control("supply_shock.from_day", shown=lambda scenario: not scenario.supply_shock.from_date),
    Control("supply_shock.from_date", shown=lambda scenario: scenario.start_date is not None),
]
