"""The prices that have a source. Every other disease has none until the user enters one."""

from typing import Any, NamedTuple

from vaxdash.presets.places import Context
from vaxdash.text.language import N_

US_DOLLARS = "US$"
_NAMES_OF_US_DOLLARS = (US_DOLLARS, "USD", "$")
_FIRST_VERSION_WITH_PRICES = 3


class Price(NamedTuple):
    us_dollars: float
    source: str


_PRICES = {
    # These studies' figures are as listed in kimfinale/reactive_preemptive_ocv (parameters.csv).
    "cholera": {
        "per_dose": Price(1.65, "UNICEF 2024"),
        # 0.06 for shipping, and 0.91 for the campaign.
        "delivery_per_dose": Price(0.97, "UNICEF 2024; Sarker 2022"),
        "per_admission": Price(65.77, N_("The cost to the public purse, in Mogasale et al. 2021")),
    },
    "mpox": {"per_dose": Price(65, N_("UNICEF's highest price for a vial, 2024"))},
}


def usual_costs(context: Context, currency: Any = US_DOLLARS) -> dict[str, Any]:
    """Return the `costs` section. Prices are never converted, so another currency has none."""
    prices = _PRICES.get(context.disease, {})
    is_in_dollars = str(currency).strip().upper() in _NAMES_OF_US_DOLLARS
    if not prices or not is_in_dollars or context.version < _FIRST_VERSION_WITH_PRICES:
        return {}
    return {"currency": US_DOLLARS} | {name: price.us_dollars for name, price in prices.items()}


def price_sources(disease: str) -> dict[str, str]:
    return {f"costs.{name}": price.source for name, price in _PRICES.get(disease, {}).items()}
