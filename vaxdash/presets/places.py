"""What a place preset stands for."""

from typing import Any

import numpy as np

from vaxdash.compute.arrays import Floats
from vaxdash.errors import InputError
from vaxdash.presets.countries import BAND_YEARS, contacts_by_band, countries, population_by_band
from vaxdash.presets.disease import INCUBATION_DAYS
from vaxdash.scenario.place import SAO_PAULO, Place
from vaxdash.text.language import _

# São Paulo State in early 2021, as in the published runs of Ferreira et al. 2021.
_POPULATION = (12_165_259.0, 26_851_094.0, 7_272_980.0)
_RECOVERED = (3_379_000.0, 6_830_952.2, 1_272_778.5)
_ADMITTED_SHARE = (0.001, 0.0139041, 0.0985588)
_EXPOSED = (138_939.7, 213_210.8, 37_818.0)
_SUPPLY = {"initial_stock": 1_311_587, "production_per_day": 109_299, "capacity_per_day": 218_598}
SAO_PAULO_FIGURES: dict[str, Any] = {
    "population": _POPULATION,
    "contacts": (
        (12.162251, 6.151734, 0.576829),
        (3.210868, 11.300931, 0.730546),
        (2.365763, 4.267419, 1.199841),
    ),
    "asymptomatic_share": (0.67, 0.44, 0.31),
    "admitted_share": _ADMITTED_SHARE,
    "deaths_per_admission": (0.0451996, 0.1368904, 0.4219753),
    "recovered_share": tuple(np.divide(_RECOVERED, _POPULATION).tolist()),
    "admissions_per_day": round(float(np.dot(_ADMITTED_SHARE, _EXPOSED)) / INCUBATION_DAYS, 4),
    "infected": {
        "exposed": _EXPOSED,
        "asymptomatic": (181_892.3, 180_937.6, 20_670.2),
        "symptomatic": (89_588.7, 230_284.2, 46_007.9),
        "admitted": (249.3, 5_319.4, 6_688.1),
    },
}

# Share of infections admitted, by decade of age up to 80+ (Salje et al. 2020).
ADMITTED_SHARE_BY_DECADE = (0.001, 0.001, 0.005, 0.011, 0.014, 0.029, 0.058, 0.093, 0.262)
AGE_GROUP_START_YEARS = (0, 20, 60)


def place_name(place: Place) -> str:
    """The user's own name for the place, or the preset's in the current language."""
    if place.name:
        return place.name
    return _("São Paulo State") if place.preset == SAO_PAULO else countries()[place.preset].name


def group_contacts(code: str, start_years: tuple[int, ...]) -> Floats:
    """Contacts between wider age groups: summed over the contacted, averaged over the rest."""
    contacts = contacts_by_band(code)
    people = np.add.reduceat(population_by_band(code), range(len(contacts)))
    starts = [year // BAND_YEARS for year in start_years]
    total = np.add.reduceat(np.add.reduceat(people[:, None] * contacts, starts), starts, axis=1)
    return np.asarray(total / np.add.reduceat(people, starts)[:, None])


def own_figures(preset: Any) -> dict[str, Any]:
    """The figures that the preset really has. The rest must be borrowed from São Paulo."""
    if preset == SAO_PAULO:
        return SAO_PAULO_FIGURES
    check_preset(preset)
    people = population_by_band(preset)
    starts = [year // BAND_YEARS for year in AGE_GROUP_START_YEARS]
    decade = np.arange(len(people)) * BAND_YEARS // 10
    admitted = people * np.take(ADMITTED_SHARE_BY_DECADE, decade, mode="clip")
    population = np.add.reduceat(people, starts)
    return {
        "population": population.round().tolist(),
        "contacts": group_contacts(preset, AGE_GROUP_START_YEARS).round(6).tolist(),
        "admitted_share": (np.add.reduceat(admitted, starts) / population).round(7).tolist(),
    }


def check_preset(preset: Any) -> None:
    if preset != SAO_PAULO and not (isinstance(preset, str) and preset in countries()):
        raise InputError(
            _('Choose "{preset}" or a three-letter country code, such as "KEN".').format(
                preset=SAO_PAULO
            ),
            "place.preset",
        )


def _times_sao_paulo(people: float) -> float:
    return people / sum(_POPULATION)


def borrowed_figure(name: str, people: float) -> Any:
    """São Paulo's figure, for a place of `people`."""
    if name == "admissions_per_day":
        return round(SAO_PAULO_FIGURES[name] * _times_sao_paulo(people), 4)
    return SAO_PAULO_FIGURES[name]


def default_supply(people: float) -> dict[str, float]:
    """The supply of the paper's Fig. 2, for a place of `people`."""
    return {name: round(doses * _times_sao_paulo(people)) for name, doses in _SUPPLY.items()}
