"""Controls that several pages share."""

import math
import unicodedata
from collections.abc import Callable

from vaxdash.page_kit.declarations import value_at
from vaxdash.page_kit.page import Choice, Control, SliderRange
from vaxdash.presets.countries import countries
from vaxdash.scenario.place import SAO_PAULO
from vaxdash.scenario.scenario import Scenario
from vaxdash.text.formats import format_share
from vaxdash.text.language import _

_SLIDER_STEPS = 200


def _plain(text: str) -> str:
    return unicodedata.normalize("NFKD", text).encode("ascii", "ignore").decode().lower()


def _places() -> list[Choice]:
    choices = [
        Choice(code, country.name, " ".join([code, country.english_name, *country.aliases]))
        for code, country in countries().items()
    ]
    first = Choice(SAO_PAULO, _("São Paulo State"))
    return [first, *sorted(choices, key=lambda choice: _plain(choice.label))]


def _up_to(population_share: float) -> Callable[[Scenario], SliderRange]:
    """A range in round steps that reaches at least this share of the population."""

    def slider(scenario: Scenario) -> SliderRange:
        least_step = max(population_share * sum(scenario.place.population) / _SLIDER_STEPS, 1)
        power = 10 ** math.floor(math.log10(least_step))
        step = next(power * size for size in (1, 2, 2.5, 5, 10) if power * size >= least_step)
        step = math.ceil(step)
        return (0, step * _SLIDER_STEPS, step)

    return slider


def _supply(path: str, population_share: float) -> Control:
    def note(scenario: Scenario) -> str:
        share = value_at(scenario, path) / sum(scenario.place.population)
        return _("{share} of people").format(share=format_share(share))

    return Control(path, slider=_up_to(population_share), note=note)


PLACE = Control("place.preset", search=_places)
START_DATE = Control("start_date")
SUPPLY = (
    _supply("supply.production_per_day", 0.01),
    _supply("supply.capacity_per_day", 0.02),
    _supply("supply.initial_stock", 0.2),
)
