"""Where each quantity sits in the flat rows that the solvers work on.

The state, the parameters and the day's values each hold one block of rows for each age group.
"""

from typing import NamedTuple

from vaxdash.compute.arrays import Floats, Integers

# Levels of protection. The paper has the first three; a delay adds one, and waning two. The last
# two keep people who had both doses before day 0 apart, when efficacy depends on the interval.
UNVACCINATED, ONE_DOSE, TWO_DOSES, AWAITING, ONE_WANED, TWO_WANED, EARLIER, EARLIER_WANED = range(8)
PAPER_LEVELS, DELAY_LEVELS, WANING_LEVELS, ALL_LEVELS = 3, 4, 6, 8
FULL_LEVELS = (TWO_DOSES, TWO_WANED, EARLIER, EARLIER_WANED)

# Compartments, within one level.
S, E, A, I, H, R, D = range(7)  # noqa: E741
COMPARTMENTS = 7

# An age's state: these rows, then the compartments by level. See docs/method.md for the symbols.
#   STAYING_*     q: the chance of staying susceptible in a level since day 0
#   WANING_CLOCK  k: the integral of the waning rate times STAYING_ONE_DOSE / STAYING_WANED
#   ENTERED_*     Q: cumulative susceptible entrants, each divided by STAYING on entry
(
    STAYING_WANED,
    WANING_CLOCK,
    ENTERED_CLOCK,  # ENTERED_ONE_DOSE, each weighted by WANING_CLOCK on entry
    STAYING_AWAITING,  # without waning, no row before this one is used
    ENTERED_AWAITING,
    STAYING_ONE_DOSE,  # the paper's levels use no row before this one
    ENTERED_ONE_DOSE,
    DEATHS,  # these three are cumulative
    ADMISSIONS,
    CASES,
    PEOPLE,
) = range(11)
STAYING_ROWS = [STAYING_AWAITING, STAYING_WANED, STAYING_ONE_DOSE]
REMEMBERED_ROWS = (ENTERED_ONE_DOSE, ENTERED_AWAITING, ENTERED_CLOCK)  # in the history, by day

# An age's parameters: these rows, then the risks by level. With variants, the risks by level of
# each strain follow, and the first table is each day's blend of them.
(
    BETA_PER_RT,  # this and the next two are the same at every age
    RT_SHIFT,
    SHIFT_FROM_DAY,  # so that one batch can hold a fit's derivative for each of its steps
    REACHABLE,
    AT_RISK,  # susceptible on day 0
    RISKS,
) = range(6)
SUSCEPTIBILITY, INFECTIVITY, TO_ASYMPTOMATIC, TO_SYMPTOMATIC, TO_HOSPITAL, TO_DEATH = range(6)
RISK_KINDS = 6

# What holds for an age for one day, but for the last two, which each slope writes afresh.
(
    FIRST_DOSES,
    STILL_REACHABLE,
    DUE_PROTECTION,
    DUE_SECOND,
    DUE_CLOCK,
    TO_EARLIER,  # 1 while the second doses that start to protect were given before day 0
    RT,
    SPREADING,  # beta times the age's infectious people
    HAZARD,
    TODAY_ROWS,
) = range(10)

# What all the runs of a batch share: these, then the contact matrix over N, row by row.
(
    ONSET_RATE,
    RECOVERY_RATE,
    DISCHARGE_RATE,
    INFECTIOUSNESS_E,
    INFECTIOUSNESS_A,
    INFECTIOUSNESS_I,
    INFECTIOUSNESS_H,
    RETURNING,
    CONSERVING,
    ONE_DOSE_WANING,
    TWO_DOSE_WANING,
    CONTACTS,
) = range(12)

# The columns of `Calendar.by_day`. STRAIN is 1.25 when strain 2 is a quarter of the way to
# replacing strain 1. SPREAD multiplies Rt, after each run's own shift.
DAY_RT, DAY_SPREAD, DAY_STRAIN = range(3)


class Course(NamedTuple):
    """The course of an infection, in the order of the shared constants."""

    latent_days: float  # gamma
    illness_days: float  # nu_i
    hospital_days: float  # nu_s
    exposed_infectiousness: float  # omega
    asymptomatic_infectiousness: float
    symptomatic_infectiousness: float  # 1 - xi
    admitted_infectiousness: float  # 1 - xi_sev


class Structure(NamedTuple):
    """The sizes that all the runs of one batch share. None is compiled into a kernel."""

    ages: int
    levels: int
    parameter_rows: int  # for each age
    first_dose_delay_days: int
    second_dose_delay_days: int
    past_days: int  # of history before day 0


class Calendar(NamedTuple):
    """What each morning of a batch reads."""

    by_day: Floats
    # The priority order. Tier t calls the ages `called[tier_starts[t] : tier_starts[t + 1]]`,
    # each but for the people `kept_back` for a later tier.
    tier_starts: Integers
    called: Integers
    kept_back: Floats
    # (day, age): the share of the day's first doses known to have gone to each age, for as many
    # days as it is known. The rest go by priority.
    known_ages: Floats
