"""What the vaccine presets and the field-evidence preset stand for."""

from collections.abc import Iterable
from typing import Any

from vaxdash.scenario.vaccine import DEFAULT_VACCINE, ByOutcome

# Efficacies run: infection, symptoms, admission, death.

# After two doses (Ferreira et al. 2021, Table I).
PAPER_EFFICACY = {
    "CoronaVac": (0.0, 0.50, 0.83, 0.95),
    "AZD1222": (0.599, 0.813, 0.90, 0.95),
    "BNT162b2": (0.90, 0.94, 0.87, 0.98),
}

# How far the trial's 95% interval against symptoms reaches below and above its estimate, as the
# paper quotes them: Palacios et al. 2021, 50.7% (35.9-62.0); Voysey et al. 2021, 81.3% (60.3-91.2).
_TRIAL_RANGE = {"CoronaVac": (0.148, 0.113), "AZD1222": (0.21, 0.099)}
_ASSUMED_RANGE = (0.1, 0.04)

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
# Against symptoms after one dose (Jara et al. 2021). Other outcomes take the same ratio.
_CORONAVAC_ONE_DOSE = 0.172


def by_outcome(values: Iterable[float]) -> dict[str, float]:
    return dict(zip(ByOutcome.model_fields, values, strict=True))


def has_field_evidence(vaccine: str) -> bool:
    return bool(field_evidence(vaccine))


def paper_figures(vaccine: str) -> dict[str, Any]:
    """Part of a scenario. A custom vaccine starts from the default one's efficacies."""
    below, above = _TRIAL_RANGE.get(vaccine, _ASSUMED_RANGE)
    efficacy = PAPER_EFFICACY.get(vaccine, PAPER_EFFICACY[DEFAULT_VACCINE])
    return {
        "vaccine": {"efficacy": by_outcome(efficacy)},
        "uncertainty": {"second_dose_efficacy": {"below": below, "above": above}},
    }


def field_evidence(vaccine: str) -> dict[str, Any]:
    """Part of a scenario; empty where we have no evidence."""
    if vaccine == "CoronaVac":
        full = PAPER_EFFICACY[vaccine]
        one_dose = by_outcome(value * _CORONAVAC_ONE_DOSE / full[1] for value in full)
        return {"protection": {"first_dose_by_outcome": True, "first_dose_efficacy": one_dose}}
    if vaccine not in _DELTA_EFFICACY:
        return {}
    first, second, waned = _DELTA_EFFICACY[vaccine]
    return {
        "vaccine": {"efficacy": by_outcome(second)},
        "protection": {
            **_DELTA_TIMING,
            "first_dose_by_outcome": True,
            "first_dose_efficacy": by_outcome(first),
            "waned_share": by_outcome(late / two for late, two in zip(waned, second, strict=True)),
            "short_interval_share": _SHORT_INTERVAL_SHARE.get(vaccine, 1.0),
        },
    }
