"""Prices, all in one currency. None of them changes the plan or the advice."""

from typing import Annotated

from pydantic import Field

from vaxdash.scenario.fields import About, Name, Section, within
from vaxdash.text.language import N_

Price = Annotated[float, within(0, 1e12)]


class Costs(Section):
    per_dose: Annotated[
        Price | None,
        About(N_("Price of a dose"), N_("Paid for each dose given, wasted or expired.")),
    ] = None
    delivery_per_dose: Annotated[
        Price | None,
        About(
            N_("Cost of giving a dose"), N_("Shipping, teams and cold chain, for each dose given.")
        ),
    ] = None
    per_admission: Annotated[
        Price | None, About(N_("Cost of an admission"), N_("For one patient's whole stay."))
    ] = None
    currency: Annotated[
        Name,
        Field(max_length=20),
        About(N_("Currency"), N_("Only a label: nothing is converted.")),
    ] = ""

    def total(self, doses_bought: float, doses_given: float) -> float | None:
        """Price the doses and the giving of them. It is None if neither has a price."""
        if self.per_dose is None and self.delivery_per_dose is None:
            return None
        return (self.per_dose or 0) * doses_bought + (self.delivery_per_dose or 0) * doses_given
