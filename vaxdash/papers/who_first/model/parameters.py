"""These are the paper's constants (Supplementary Tables 2 to 4) and its groups (eq. 4)."""

from dataclasses import dataclass

import numpy as np

from vaxdash.compute.arrays import Floats, Integers

DAYS_PER_YEAR = 365.25
AGE_GROUP_YEARS = 10
AGE_GROUPS = 9
HOST_GROUP = 3  # ages 30-39, from whom the high-contact group is drawn
HIGH_CONTACT_GROUP = AGE_GROUPS
GROUPS = AGE_GROUPS + 1
AGE_OF_GROUP = np.array([*range(AGE_GROUPS), HOST_GROUP])
CONTACT_FACTORS = tuple(range(3, 11))  # alpha

INCUBATION_DAYS = 5.0  # 1 / sigma
INFECTIOUS_DAYS = 3.69  # 1 / gamma
HOSPITAL_DAYS = 17.5  # 1 / psi
ONSET_TO_ADMISSION_DAYS = 3.3  # tau 1
ONSET_TO_DEATH_DAYS = 16.8  # tau 2
ASYMPTOMATIC_SHARE = 0.179  # chi
ASYMPTOMATIC_INFECTIOUSNESS = 0.55  # xi

# Shares of symptomatic cases, by group: zeta and L.
ADMITTED_SHARE = np.array([0, 0.408, 1.04, 3.43, 4.35, 8.16, 11.8, 16.6, 18.4])[AGE_OF_GROUP] / 100
FATAL_SHARE = np.array([0, 0.2, 0.2, 0.2, 0.4, 1.3, 3.6, 8.0, 14.8])[AGE_OF_GROUP] / 100
# theta; nobody aged 0-9 is admitted, so theirs is 0/0.
DEATHS_PER_ADMISSION = np.divide(
    FATAL_SHARE, ADMITTED_SHARE, out=np.zeros(GROUPS), where=ADMITTED_SHARE > 0
)

# Rank 0 is served first, and groups of equal rank share the doses.
OLDEST_FIRST: Integers = AGE_GROUPS - 1 - AGE_OF_GROUP
HIGH_CONTACT_FIRST: Integers = np.where(np.arange(GROUPS) == HIGH_CONTACT_GROUP, 0, OLDEST_FIRST)


@dataclass(frozen=True)
class Community:
    """`contacts[i, j]` is the paper's C: daily contacts of one person aged j with those aged i."""

    people_by_age: Floats
    contacts: Floats
    group_share: float
    births_per_person_day: float
    other_deaths_per_person_day: float

    @property
    def share_of_age(self) -> Floats:
        shares = np.ones(GROUPS)
        shares[HOST_GROUP] = 1 - self.group_share
        shares[HIGH_CONTACT_GROUP] = self.group_share
        return shares

    @property
    def people(self) -> Floats:
        people: Floats = self.people_by_age[AGE_OF_GROUP] * self.share_of_age
        return people

    def group_contacts(self, contact_factor: float = 1.0) -> Floats:
        """Apply eq. 4, weighting the new group's row by size so that a factor of 1 is neutral."""
        factors = np.ones((GROUPS, GROUPS))
        factors[HIGH_CONTACT_GROUP, :] = factors[:, HIGH_CONTACT_GROUP] = contact_factor
        by_group = self.contacts[np.ix_(AGE_OF_GROUP, AGE_OF_GROUP)]
        contacts: Floats = by_group * factors * self.share_of_age[:, None]
        return contacts


@dataclass(frozen=True)
class VaccinationPolicy:
    """A policy sets the full courses on offer each day, who gets them, and when distancing ends."""

    courses_by_day: Floats
    efficacy: float
    ranks: Integers
    distancing_end_day: int
    contact_factor: float
    ranks_from_day: int = 0  # earlier days are the past, in which the oldest went first


@dataclass(frozen=True)
class PastCourses:
    """These courses were really given, oldest first: before a run's first day, and on its days."""

    before: float = 0.0
    by_day: tuple[float, ...] = ()
    efficacy: float = 0.0

    def policy(self, days: int) -> VaccinationPolicy:
        """Return the policy of a run in which nothing else is given, and distancing never ends."""
        courses = np.pad(np.array(self.by_day, dtype=float), (0, days))[:days]
        return VaccinationPolicy(courses, self.efficacy, OLDEST_FIRST, days, 1.0)

    def coverage(self, community: Community) -> Floats:
        """Return the share of each group that was vaccinated before the first day."""
        people = community.people_by_age
        given = np.clip(self.before - (people.sum() - people.cumsum()), 0, people)
        shares: Floats = np.divide(given, people, out=np.zeros(AGE_GROUPS), where=people > 0)
        return np.take(shares, AGE_OF_GROUP)

    def immune(self, community: Community, recovered: Floats) -> Floats:
        """Return the share of each group that infection or the vaccine has made immune."""
        shares: Floats = recovered + (1 - recovered) * self.efficacy * self.coverage(community)
        return shares


NO_PAST_COURSES = PastCourses()
