"""How severe an infection is at each age, before any vaccine."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from vaxdash.compute.arrays import Floats
from vaxdash.presets.ages import by_year

# A figure that holds from each of these ages until the next.
Steps = Mapping[int, float]


@dataclass(frozen=True)
class Severity:
    """Each figure is an array by year of age."""

    asymptomatic_share: Floats  # of those not admitted
    admitted_share: Floats
    deaths_per_admission: Floats

    def with_deaths_per_case(self, share: float) -> "Severity":
        """Let this share of the ill die. In the model they all die in hospital."""
        ill = 1 - (1 - self.admitted_share) * self.asymptomatic_share
        return replace(self, deaths_per_admission=share * ill / self.admitted_share)


def _by_year(steps: Steps) -> Floats:
    return by_year(list(steps.values()), list(steps))


def _by_five_years(*values: float) -> Floats:
    return by_year(values, range(0, 5 * len(values), 5))


def flat(asymptomatic: float, admitted: float, deaths_per_admission: float) -> Severity:
    return Severity(*(_by_year({0: x}) for x in (asymptomatic, admitted, deaths_per_admission)))


def _influenza(admitted: Floats, deaths: Floats) -> Severity:
    """Use the planning scenarios of daedalus.data, in which a third have no symptoms."""
    return Severity(0.33 / (1 - admitted), admitted, np.asarray(deaths / admitted))


# As Ferreira et al. 2021 quote them, from SMS São Paulo 2021 and Sun et al. 2020.
COVID_ASYMPTOMATIC = {0: 0.67, 20: 0.44, 60: 0.31}
# Format 1's share admitted (Salje et al. 2020).
SALJE_ADMITTED = _by_year(
    {0: 0.001, 20: 0.005, 30: 0.011, 40: 0.014, 50: 0.029, 60: 0.058, 70: 0.093, 80: 0.262}
)

# fmt: off
# Severe and fatal infections (Herrera-Esposito and de los Campos 2022, BMC Infect Dis 22:311).
_COVID_ADMITTED = _by_five_years(
    0.00086, 0.0013, 0.0018, 0.0027, 0.0039, 0.0056, 0.0082, 0.012, 0.017,
    0.025, 0.037, 0.052, 0.075, 0.105, 0.146, 0.2, 0.266, 0.343,
)
_COVID_DEATHS = _by_five_years(
    3.6e-6, 7e-6, 1.4e-5, 2.6e-5, 5.1e-5, 0.0001, 0.0002, 0.00038, 0.00075,
    0.0015, 0.0029, 0.0056, 0.011, 0.021, 0.04, 0.076, 0.137, 0.232,
)
INFLUENZA_1918 = _influenza(
    _by_five_years(
        0.122, 0.0213, 0.0256, 0.0526, 0.091, 0.156, 0.132, 0.118,
        0.0881, 0.064, 0.0881, 0.0626, 0.165, 0.222, 0.264,
    ),
    _by_five_years(
        0.0153, 0.00266, 0.0032, 0.00658, 0.0114, 0.0195, 0.0165, 0.0148,
        0.011, 0.00799, 0.011, 0.00782, 0.0206, 0.0277, 0.0331,
    ),
)
# fmt: on
COVID_19 = Severity(_by_year(COVID_ASYMPTOMATIC), _COVID_ADMITTED, _COVID_DEATHS / _COVID_ADMITTED)
INFLUENZA_1957 = _influenza(
    _by_year({0: 0.000903, 45: 0.0226, 65: 0.181}), _by_year({0: 6.69e-5, 45: 0.00167, 65: 0.0134})
)
INFLUENZA_2009 = _influenza(
    _by_year({0: 0.00466, 5: 0.00183, 25: 0.00375, 50: 0.00709, 65: 0.0103}),
    _by_year({0: 0.000185, 5: 7.36e-5, 15: 8.03e-5, 25: 0.000201, 45: 0.000435, 65: 0.00656}),
)
# WHO: three infections in four have no symptoms, and a fifth of the ill reach a clinic. Zheng et
# al. 2022 give 1.8% deaths for each reported case; applying that to admissions is our choice.
CHOLERA = flat(0.79, 0.05, 0.018)
# 6% are admitted (clade IIb, PMID 38051425), and 0.7% of cases die (clade Ib, Uvira preprint
# 2025). That every infection has symptoms is our assumption.
MPOX = flat(0, 0.06, 0.007 / 0.06)
# Round figures of ours, to be replaced.
UNKNOWN = flat(0.3, 0.02, 0.1)
