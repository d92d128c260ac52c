"""The groups that a disease's vaccine usually goes to. Every risk and age here is our assumption.

No one split of cases fits all places, so they only stand in until the user has their own cases.
"""

from typing import NamedTuple

from vaxdash.scenario.groups import ALL_AGES
from vaxdash.text.language import N_


class UsualGroup(NamedTuple):
    name: str
    ages: str
    relative_risk: float


_HEALTH_WORKERS = UsualGroup(N_("Health workers"), "18-64", 3)
_BY_DISEASE = {
    "mpox": (
        UsualGroup(N_("Contacts of cases"), ALL_AGES, 50),
        UsualGroup(N_("Sex workers"), "18-49", 30),
        UsualGroup(N_("People with HIV"), "18+", 5),
        _HEALTH_WORKERS,
        UsualGroup(N_("Children"), "0-14", 1),
    ),
    "cholera": (
        UsualGroup(N_("People in camps"), ALL_AGES, 5),
        UsualGroup(N_("People without safe water"), ALL_AGES, 3),
        _HEALTH_WORKERS._replace(relative_risk=1),
    ),
}
_RESPIRATORY = (_HEALTH_WORKERS, UsualGroup(N_("People in care homes"), "65+", 3))


def usual_groups(disease: str) -> tuple[UsualGroup, ...]:
    return _BY_DISEASE.get(disease, _RESPIRATORY)
