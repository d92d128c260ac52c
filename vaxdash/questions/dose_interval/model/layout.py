"""Where each quantity sits in the flat rows that the solvers work on."""

from typing import NamedTuple

AGES = 3

# Levels of protection. The paper has the first three; delays and waning add three. The last two
# keep people who had both doses before day 0 apart, when efficacy depends on the interval.
UNVACCINATED, ONE_DOSE, TWO_DOSES, AWAITING, ONE_WANED, TWO_WANED, EARLIER, EARLIER_WANED = range(8)
PAPER_LEVELS, TIMED_LEVELS, ALL_LEVELS = 3, 6, 8
FULL_LEVELS = (TWO_DOSES, TWO_WANED, EARLIER, EARLIER_WANED)

# Compartments, within one level and age.
S, E, A, I, H, R, D = range(7)  # noqa: E741
COMPARTMENTS = 7

# The state: these rows, each by age, then the compartments by level and age.
#   STAYING_*     the chance of staying susceptible in a level since day 0: exp(-total hazard)
#   WANING_CLOCK  the integral of the waning rate times STAYING_ONE_DOSE / STAYING_WANED
#   ENTERED_*     cumulative susceptible entrants, each divided by STAYING on entry: the history
(
    STAYING_AWAITING,
    STAYING_WANED,
    WANING_CLOCK,
    ENTERED_AWAITING,
    ENTERED_CLOCK,  # ENTERED_ONE_DOSE, each weighted by WANING_CLOCK on entry
    ENTERED_ONE_DOSE,  # the paper's levels use no row before this one
    STAYING_ONE_DOSE,
    ADMISSIONS,  # cumulative
    PEOPLE,
) = range(0, 9 * AGES, AGES)
REMEMBERED = 3 * AGES
STAYING_ROWS = [
    row + age for row in (STAYING_AWAITING, STAYING_WANED, STAYING_ONE_DOSE) for age in range(AGES)
]

# Parameters: these rows, then the risks by level and age.
CONTACTS = 0  # beta for an Rt of 1, times the contact matrix, over N
RT_SHIFT = CONTACTS + AGES * AGES
RETURNING, CONSERVING, ONE_DOSE_WANING, TWO_DOSE_WANING, REACHABLE = range(
    RT_SHIFT + 1, RT_SHIFT + 6
)
AT_RISK = REACHABLE + AGES  # susceptible on day 0
RISKS = AT_RISK + AGES
SUSCEPTIBILITY, INFECTIVITY, TO_ASYMPTOMATIC, TO_SYMPTOMATIC, TO_HOSPITAL, TO_DEATH = range(6)
RISK_KINDS = 6

# What holds for one day: these rows, each by age, then the day's Rt.
FIRST_DOSES, STILL_REACHABLE, DUE_PROTECTION, DUE_SECOND, DUE_CLOCK, RT = range(0, 6 * AGES, AGES)
TO_EARLIER = RT + 1  # 1 while the second doses that start to protect were given before day 0
TODAY_ROWS = TO_EARLIER + 1


class Structure(NamedTuple):
    """What all the runs of one batch share."""

    levels: int
    first_dose_delay_days: int
    second_dose_delay_days: int
    past_days: int  # of history before day 0
    priority: tuple[int, int, int]
