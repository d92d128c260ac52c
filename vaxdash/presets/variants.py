"""What the variant presets stand for, against the original virus of COVID-19."""

from typing import Any

import numpy as np

from vaxdash.presets.diseases import ASSUMED
from vaxdash.presets.vaccines import by_outcome
from vaxdash.scenario.variant import Variant
from vaxdash.text.language import N_

VARIANTS = {
    "alpha": {"spread": 1.29, "admission_risk": 1.52, "death_risk": 1.51},
    "delta": {"spread": 1.97, "admission_risk": 2.08, "death_risk": 2.33},
}
_SOURCES = {
    "spread": "Campbell et al. 2021",
    "admission_risk": "Fisman and Tuite 2021",
    "death_risk": "Fisman and Tuite 2021",
}

# Efficacy against Delta over that against Alpha, for infection, admission and death, after one
# dose and after two: model inputs of Imai et al. 2023. That Alpha lowers none is our assumption.
_LEFT_AGAINST_DELTA = {
    "AZD1222": np.divide(
        [(0.512, 0.807, 0.869), (0.873, 0.985, 0.985)],
        [(0.639, 0.807, 0.876), (0.921, 0.985, 0.986)],
    ),
    "BNT162b2": np.divide(
        [(0.512, 0.89, 0.89), (0.953, 0.99, 0.99)], [(0.786, 0.89, 0.89), (0.986, 0.99, 0.99)]
    ),
}
_RATIO = N_("Our ratio of Delta's to Alpha's model inputs in Imai et al. 2023")
_MEAN_OF_BOTH = N_("Our assumption: the mean of two other vaccines in Imai et al. 2023")
_ALREADY_DELTAS = N_("The field evidence was measured against Delta already")


def _is_deltas_already(vaccine: str, protection: str) -> bool:
    return protection == "field-evidence" and vaccine in _LEFT_AGAINST_DELTA


def variant_figures(name: str, vaccine: str, protection: str) -> dict[str, Any]:
    """Return a scenario's `variant` section, without its preset and its arrival."""
    figures = Variant().model_dump(include={"one_dose_share", "two_dose_share"})
    if name == "delta" and not _is_deltas_already(vaccine, protection):
        alike = [vaccine] if vaccine in _LEFT_AGAINST_DELTA else list(_LEFT_AGAINST_DELTA)
        left = np.mean([_LEFT_AGAINST_DELTA[one] for one in alike], axis=0)
        # The source takes efficacy against symptoms to be that against infection.
        one, two = map(by_outcome, left[:, [0, 0, 1, 2]].round(3).tolist())
        figures = {"one_dose_share": one, "two_dose_share": two}
    return figures | VARIANTS.get(name, {})


def variant_source(name: str, field: str, vaccine: str, protection: str) -> str:
    """Name the source of one field's default. The caller translates it."""
    if name == "delta" and field.endswith("_dose_share"):
        if _is_deltas_already(vaccine, protection):
            return _ALREADY_DELTAS
        return _RATIO if vaccine in _LEFT_AGAINST_DELTA else _MEAN_OF_BOTH
    return _SOURCES.get(field, ASSUMED) if name in VARIANTS else ASSUMED
