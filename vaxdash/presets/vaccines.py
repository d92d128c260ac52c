"""What the vaccine presets and the protection presets stand for."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from vaxdash.presets.diseases import ASSUMED, ASSUMED_BY_THE_PAPER, DISEASES
from vaxdash.scenario.vaccine import ByOutcome
from vaxdash.text.language import N_

# Against infection, symptoms, admission and death.
Efficacy = tuple[float, float, float, float]


@dataclass(frozen=True)
class VaccinePreset:
    efficacy: Efficacy  # of two doses
    standard_wait_days: int
    youngest_age_years: float
    # By the path of a field. Any other figure is our assumption.
    sources: Mapping[str, str]
    who_range_days: tuple[int, int] | None = None
    who_range_note: str = ""  # a sentence that must stand beside that range
    label_range_days: tuple[int, int] | None = None
    longest_wait_days: int = 84
    first_dose_share: float = 0.8
    # Plausible distances below and above, as in the scenario's `uncertainty`.
    first_dose_range: tuple[float, float] = (0.2, 0.2)
    second_dose_range: tuple[float, float] = (0.1, 0.04)
    delays_days: tuple[int, int] = (14, 7)  # before each dose protects
    by_age: Mapping[str, Any] = field(default_factory=dict)  # fields of `protection`


def _covid_sources(efficacy: str, more: Mapping[str, str]) -> dict[str, str]:
    one_dose = {"vaccine.first_dose_relative_efficacy": ASSUMED_BY_THE_PAPER}
    return {"vaccine.efficacy": efficacy, **one_dose, **more}


def _against_all(efficacy: float) -> Efficacy:
    return (efficacy, efficacy, efficacy, efficacy)


_WHO_IN_2021 = N_("WHO's advice of 2021, as PAHO reported it")
_LABEL = N_("The vaccine's label, as reported in 2021")
_AGAINST_ILLNESS = N_("Xu et al. 2025, against illness. We assume the same against infection")
_PLANNING_VALUE = N_("A planning value of Biggerstaff et al. 2015, not a measurement")
_MPOX_SOURCE = N_("Pischel et al. 2024, against illness. We assume the same against infection")

# COVID-19's efficacies are Table I of Ferreira et al. 2021. Their ranges are the trials' 95%
# intervals against symptoms, as it quotes them: 50.7% (35.9-62.0) and 81.3% (60.3-91.2).
VACCINES = {
    "CoronaVac": VaccinePreset(
        (0.0, 0.50, 0.83, 0.95),
        standard_wait_days=14,
        youngest_age_years=18,
        sources=_covid_sources(
            N_("Palacios et al. 2021. Against infection and death, assumed by the paper"),
            {
                "uncertainty.second_dose_efficacy": "Palacios et al. 2021",
                "schedule.shortest_interval_days": _WHO_IN_2021,
            },
        ),
        who_range_days=(14, 28),
        second_dose_range=(0.148, 0.113),
    ),
    "AZD1222": VaccinePreset(
        (0.599, 0.813, 0.90, 0.95),
        standard_wait_days=28,
        youngest_age_years=18,
        sources=_covid_sources(
            N_("Voysey et al. 2021. Against admission and death, assumed by the paper"),
            {
                "uncertainty.second_dose_efficacy": "Voysey et al. 2021",
                "schedule.shortest_interval_days": _LABEL,
                "schedule.longest_interval_days": _LABEL,
            },
        ),
        who_range_days=(56, 84),
        label_range_days=(28, 84),
        second_dose_range=(0.21, 0.099),
    ),
    "BNT162b2": VaccinePreset(
        (0.90, 0.94, 0.87, 0.98),
        standard_wait_days=21,
        youngest_age_years=16,
        sources=_covid_sources(
            N_("Dagan et al. 2021. Against death, assumed by the paper"),
            {"schedule.shortest_interval_days": _WHO_IN_2021},
        ),
        who_range_days=(21, 42),
        who_range_note=N_("That was its advice of January 2021 only; it later allowed longer."),
    ),
    # Planners take one dose as anything from useless to two thirds as good as two.
    "pandemic-influenza": VaccinePreset(
        _against_all(0.62),
        standard_wait_days=21,
        youngest_age_years=0.5,
        sources={
            "vaccine.efficacy": _PLANNING_VALUE,
            "protection.older_efficacy_share": _PLANNING_VALUE,
            "protection.first_dose_delay_days": "CDC, dynode-web",
            "protection.second_dose_delay_days": "CDC, dynode-web",
        },
        first_dose_share=0.4,
        first_dose_range=(0.4, 0.3),
        second_dose_range=(0.2, 0.15),
        delays_days=(14, 14),
        by_age={"older_efficacy_share": round(0.43 / 0.62, 4)},
    ),
    # One dose gives 60% (51-68) against two doses' 69%.
    "OCV": VaccinePreset(
        _against_all(0.69),
        standard_wait_days=14,
        youngest_age_years=1,
        sources={
            "vaccine.efficacy": _AGAINST_ILLNESS,
            "vaccine.first_dose_relative_efficacy": "Xu et al. 2025",
            "uncertainty.first_dose_efficacy": "Xu et al. 2025",
            "protection.efficacy_by_age": "Xu et al. 2025; Qadri et al. 2018",
            "protection.first_dose_delay_days": "MSF",
            "protection.second_dose_delay_days": "MSF",
            "schedule.shortest_interval_days": N_("WHO"),
            "schedule.longest_interval_days": N_("WHO"),
        },
        who_range_days=(14, 182),
        longest_wait_days=182,
        first_dose_share=0.87,
        first_dose_range=(0.13, 0.12),
        second_dose_range=(0.1, 0.1),
        delays_days=(7, 7),
        by_age={"efficacy_by_age": [{"ages": "0-4", "one_dose_share": 0, "two_dose_share": 0.5}]},
    ),
    # One dose gives 76% (64-88) against two doses' 82% (72-92).
    "MVA-BN": VaccinePreset(
        _against_all(0.82),
        standard_wait_days=28,
        youngest_age_years=12,
        sources={
            "campaign.eligible_share": N_("WHO, October 2024: ages 12 and over"),
            "vaccine.efficacy": _MPOX_SOURCE,
            "vaccine.first_dose_relative_efficacy": "Pischel et al. 2024",
            "uncertainty.first_dose_efficacy": "Pischel et al. 2024",
            "uncertainty.second_dose_efficacy": "Pischel et al. 2024",
            "protection.first_dose_delay_days": N_("The studies' convention"),
            "protection.second_dose_delay_days": N_("The studies' convention"),
        },
        longest_wait_days=182,
        first_dose_share=0.93,
        first_dose_range=(0.15, 0.07),
        second_dose_range=(0.1, 0.1),
        delays_days=(14, 14),
    ),
}
_NEW_VACCINE = VaccinePreset(
    _against_all(0.7), 28, 0, {}, first_dose_share=0.6, first_dose_range=(0.3, 0.3)
)

# One dose, two doses and waned, against Delta: model inputs of Imai et al. 2023.
_DELTA_EFFICACY = {
    "AZD1222": (
        (0.512, 0.512, 0.807, 0.869),
        (0.873, 0.873, 0.985, 0.985),
        (0.194, 0.194, 0.774, 0.821),
    ),
    "BNT162b2": (
        (0.512, 0.512, 0.890, 0.890),
        (0.953, 0.953, 0.990, 0.990),
        (0.487, 0.487, 0.904, 0.904),
    ),
}
# From the same source, whose 24 weeks are the fields' default. That one dose wanes as two do is
# our assumption: without it a long wait would look better than the evidence allows.
_DELTA_TIMING = {
    "first_dose_delay_days": 21,
    "second_dose_delay_days": 7,
    "first_dose_wanes": True,
    "second_dose_wanes": True,
}
# Against symptoms, under 6 weeks apart and at 12 (Voysey et al. 2021).
_SHORT_INTERVAL_SHARE = {"AZD1222": 0.551 / 0.813}
# One dose and two (Jara et al. 2021, NEJM, Table 2). It did not measure infection, against which
# the paper assumes no efficacy.
_CORONAVAC_IN_CHILE = ((0.0, 0.172, 0.403, 0.46), (0.0, 0.637, 0.865, 0.867))


def by_outcome(values: Iterable[float]) -> dict[str, float]:
    return dict(zip(ByOutcome.model_fields, values, strict=True))


def vaccine_preset(vaccine: str, disease: str, version: int) -> VaccinePreset:
    """A custom vaccine starts from the disease's usual one, with none of its authority."""
    if vaccine == "MVA-BN" and version < 3:
        # Earlier formats vaccinate adults only, which was not WHO's advice, and keep their results.
        sources = {**VACCINES[vaccine].sources, "campaign.eligible_share": ASSUMED}
        return replace(VACCINES[vaccine], youngest_age_years=18, sources=sources)
    if vaccine in VACCINES:
        return VACCINES[vaccine]
    usual = DISEASES[disease].vaccines[0]
    return replace(
        vaccine_preset(usual, disease, version) if usual in VACCINES else _NEW_VACCINE,
        sources={},
        who_range_days=None,
        label_range_days=None,
        second_dose_range=_NEW_VACCINE.second_dose_range,
    )


def typical_protection(preset: VaccinePreset) -> dict[str, Any]:
    first, second = preset.delays_days
    return {"first_dose_delay_days": first, "second_dose_delay_days": second, **preset.by_age}


def field_evidence(vaccine: str) -> dict[str, Any]:
    """Return the part of a scenario that field studies give, which is empty if we have none."""
    protection: dict[str, Any] = {"first_dose_by_outcome": True}
    if vaccine == "CoronaVac":
        first, second = _CORONAVAC_IN_CHILE
    elif vaccine in _DELTA_EFFICACY:
        first, second, waned = _DELTA_EFFICACY[vaccine]
        protection |= _DELTA_TIMING | {
            "waned_share": by_outcome(late / two for late, two in zip(waned, second, strict=True)),
            "short_interval_share": _SHORT_INTERVAL_SHARE.get(vaccine, 1.0),
        }
    else:
        return {}
    return {
        "vaccine": {"efficacy": by_outcome(second)},
        "protection": protection | {"first_dose_efficacy": by_outcome(first)},
    }


def field_evidence_sources(vaccine: str) -> dict[str, str]:
    """Name the source of each figure that the field evidence gives, by its path."""
    efficacies = (
        "vaccine.efficacy",
        "vaccine.first_dose_relative_efficacy",
        "protection.first_dose_efficacy",
        "protection.first_dose_by_outcome",
    )
    if vaccine == "CoronaVac":
        source = N_("Jara et al. 2021. Against infection, assumed by the paper")
        return dict.fromkeys(efficacies, source)
    if vaccine not in _DELTA_EFFICACY:
        return {}
    timing = (*_DELTA_TIMING, "waned_share", "second_dose_waning_days")
    paths = (*efficacies, *(f"protection.{name}" for name in timing))
    sources = dict.fromkeys(paths, N_("A model input of Imai et al. 2023, not a measurement"))
    if vaccine in _SHORT_INTERVAL_SHARE:
        names = ("short_interval_share", "short_interval_days", "long_interval_days")
        sources |= {f"protection.{name}": "Voysey et al. 2021" for name in names}
    return sources | {"protection.first_dose_wanes": ASSUMED}
