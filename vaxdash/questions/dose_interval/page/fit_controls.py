"""The main page's inputs for the fit and for variants."""

from vaxdash.calibration.fit.result import is_short
from vaxdash.loading.ignored import STRAIN
from vaxdash.page_kit.declarations import declaration_of
from vaxdash.page_kit.items import Choice, Control, Group, Item
from vaxdash.presets.variants import VARIANTS as COVID_VARIANTS
from vaxdash.scenario.disease import COVID
from vaxdash.scenario.scenario import Scenario
from vaxdash.scenario.variant import NO_VARIANT
from vaxdash.text.language import N_, _


def _is_fitted(scenario: Scenario) -> bool:
    return scenario.epidemic.is_fitted


def _may_be_fitted(scenario: Scenario) -> bool:
    return not scenario.epidemic.follows_real_outbreaks


def _has_steps(scenario: Scenario) -> bool:
    return _is_fitted(scenario) and not is_short(scenario)


def _may_count_cases(scenario: Scenario) -> bool:
    reported = scenario.epidemic.reported
    return _may_be_fitted(scenario) and (reported is None or reported.measure == "cases")


def _replays_doses(scenario: Scenario) -> bool:
    campaign = scenario.campaign
    return _is_fitted(scenario) and bool(campaign.totals or campaign.doses_given)


FIT = Group(
    "fit",
    N_("The fit"),
    [
        Control("epidemic.fit.share_of_cases_reported", shown=_may_count_cases),
        Control(
            "epidemic.fit.immune_before",
            shown=lambda x: _has_steps(x) or (_may_be_fitted(x) and not _is_fitted(x)),
        ),
        Control("epidemic.fit.first_dose_share", shown=_replays_doses),
        Control("epidemic.fit.step_days", shown=_has_steps),
        Control("epidemic.fit.sets_rt", shown=_is_fitted),
        Control("epidemic.fit.sets_rt_range", shown=_is_fitted),
        Control("epidemic.fit.sets_infections", shown=lambda x: bool(x.epidemic.reported)),
        Control("epidemic.fit.sets_immunity", shown=_has_steps),
    ],
)


def _variant_choices(scenario: Scenario) -> list[Choice]:
    declared = declaration_of("variant.preset")
    assert declared is not None
    return [
        Choice(name, _(label))
        for name, label in declared.about.choices
        if name not in COVID_VARIANTS or scenario.disease.preset == COVID
    ]


def _has_a_named_variant(scenario: Scenario) -> bool:
    return any(variant.preset in COVID_VARIANTS for variant in scenario.variants)


def _variant(section: str) -> list[Item]:
    def is_chosen(scenario: Scenario) -> bool:
        return bool(getattr(scenario, section).preset != NO_VARIANT)

    def is_undated(scenario: Scenario) -> bool:
        return is_chosen(scenario) and not getattr(scenario, section).arrives_on

    figures = ("spread", "admission_risk", "death_risk", "one_dose_share", "two_dose_share")
    return [
        Control(
            f"{section}.preset",
            choices=_variant_choices,
        ),
        *[Control(STRAIN, shown=_has_a_named_variant, drawn_as="buttons")] * (section == "variant"),
        Control(f"{section}.arrives_after_days", shown=is_undated),
        Control(f"{section}.arrives_on", shown=lambda x: is_chosen(x) and x.start_date is not None),
        Control(f"{section}.takeover_days", shown=is_chosen),
        *(Control(f"{section}.{name}", shown=is_chosen, sourced=True) for name in figures),
    ]


VARIANTS = Group(
    "variants",
    N_("Variants"),
    [
        *_variant("variant"),
        Group("second-variant", N_("A second variant"), _variant("second_variant")),
    ],
)
