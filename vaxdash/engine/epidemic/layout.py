"""Where each quantity sits in the flat rows that the solvers work on.

The state, the parameters and the day's values each hold one block of rows for each group of people.
Other modules import this one as `at`, as in `state[at.DEATHS]`.
"""

from typing import NamedTuple

from vaxdash.compute.arrays import Floats, Integers

# Levels of protection. The paper has the first three; a delay adds one, and waning two. The last
# two keep people who had both doses before day 0 apart, when efficacy depends on the interval.
UNVACCINATED, ONE_DOSE, TWO_DOSES, AWAITING, ONE_WANED, TWO_WANED, EARLIER, EARLIER_WANED = range(8)
PAPER_LEVELS, DELAY_LEVELS, WANING_LEVELS, ALL_LEVELS = 3, 4, 6, 8
ONE_DOSE_LEVELS = (ONE_DOSE, ONE_WANED)
FULL_LEVELS = (TWO_DOSES, TWO_WANED, EARLIER, EARLIER_WANED)

# Compartments within one level: susceptible, exposed, infectious without symptoms, ill, in
# hospital, recovered and dead.
S, E, A, I, H, R, D = range(7)  # noqa: E741
COMPARTMENTS = 7

# A group's state: these rows, then the compartments by level. See docs/method.md for the symbols.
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
DELAYED_ROWS = (ENTERED_ONE_DOSE, ENTERED_AWAITING, ENTERED_CLOCK)  # read again a wait later

# A group's parameters: these rows, then the risks by level. With variants, the risks by level of
# each strain follow, and the first table is each day's blend of them.
(
    BETA_PER_RT,  # the same in every group
    REACHABLE,  # people who can still be given a first dose on day 0
    AT_RISK,  # susceptible on day 0
    CALLED_BACK,  # 1 if the group is offered second doses from day 0 on, and 0 if it is not
    DRAWN_RISK,  # a draw's own factor on the group's hazard
    RISKS,
) = range(6)
SUSCEPTIBILITY, INFECTIVITY, TO_ASYMPTOMATIC, TO_SYMPTOMATIC, TO_HOSPITAL, TO_DEATH = range(6)
RISK_KINDS = 6

# A group's values for one day. Only the last two change within the day.
(
    FIRST_DOSES,
    STILL_REACHABLE,
    DUE_PROTECTION,  # Q of the cohort whose first dose starts to protect today
    DUE_SECOND,  # Q of those whose second dose starts to protect today
    DUE_CLOCK,  # the same, weighted by the waning clock
    TO_EARLIER,  # 1 while the second doses that start to protect were given before day 0
    RT,
    OUTSIDE_HAZARD,  # the daily risk of infection from outside the population
    HAZARD_FACTOR,  # DRAWN_RISK, where `set_hazards` can read it
    SPREADING,  # beta times the group's infectious people
    HAZARD,
    TODAY_ROWS,
) = range(12)

# The constants of the equations: these, then the contact matrix over N, row by row.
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
    MOST_HAZARD,  # 0 where all groups have one risk: there is then no limit, and no DRAWN_RISK
    CONTACTS,
) = range(13)


class NaturalHistory(NamedTuple):
    """How long each stage of an infection lasts, and how infectious it is."""

    latent_days: float  # gamma
    illness_days: float  # nu_i
    hospital_days: float  # nu_s
    exposed_infectiousness: float  # omega
    asymptomatic_infectiousness: float
    symptomatic_infectiousness: float  # 1 - xi
    admitted_infectiousness: float  # 1 - xi_sev


class Structure(NamedTuple):
    """The sizes that all the runs of one batch share. None is compiled into a kernel."""

    groups: int
    levels: int
    parameter_rows: int  # for each group
    first_dose_delay_days: int
    second_dose_delay_days: int
    past_days: int  # of history before day 0
    doses_differ: bool  # some groups may be called back for a second dose, and others not


class Calendar(NamedTuple):
    """The inputs to each day's update that all the runs of a batch share."""

    strain_position: Floats  # by day: see `Course`
    outside_hazard: Floats  # (day, group), or empty if there is none
    # The priority order. Tier t calls the groups `called[tier_starts[t] : tier_starts[t + 1]]`,
    # each but for the people `reserved` for a later tier.
    tier_starts: Integers
    called: Integers
    reserved: Floats
    # (day, group): the share of the day's first doses known to have gone to each group, for as many
    # days as it is known. The rest go by priority.
    known_groups: Floats
