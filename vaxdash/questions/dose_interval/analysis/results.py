"""What the questions about the dose interval return.

Days count from 0, and a daily value is for the end of its day. Lists by age follow the place's
`age_groups`. The "outcome" is the one that the scenario's `method.judge_by` names. In mid-campaign,
"without vaccine" means with no further doses. An interval of `None` is one dose only.
"""

from typing import Literal, get_args

from pydantic import Field

from vaxdash.calibration.draws import UncertainInput
from vaxdash.compute.result import Result, Row, Warned, rows_of
from vaxdash.scenario.campaign import Option
from vaxdash.scenario.fields import is_empty
from vaxdash.scenario.scenario import Outcome

OUTCOMES: tuple[Outcome, ...] = get_args(Outcome)
Series = list[float]
SeriesByAge = list[list[float]]


class Daily(Result):
    supply: Series  # usable doses that arrive, after wastage
    first_doses: Series  # as really given
    second_doses: Series
    stock: Series
    expired: Series  # doses thrown away at the end of their last day
    beds: Series  # in use
    first_doses_by_age: SeriesByAge
    second_doses_by_age: SeriesByAge
    admissions_by_age: SeriesByAge  # on the day
    deaths_by_age: SeriesByAge  # on the day
    cases_by_age: SeriesByAge  # on the day
    first_dose_coverage_by_age: SeriesByAge  # share with at least one dose
    full_coverage_by_age: SeriesByAge


class Shortfall(Result):
    """Second doses, owed from before the start, that cannot be given when due."""

    missing_doses: float  # the most that supply is ever short by; 0 if capacity alone is short
    from_day: int
    late_people: float  # the most waiting past their due day at any one time
    cleared_day: int | None  # None if some still wait at the horizon


class Week(Result):
    first_day: int
    last_day: int
    supply: float
    first_doses_by_age: list[float]
    second_doses_by_age: list[float]
    expired_doses: float
    # Only where there are `groups`: in their order, with the rest of the people last.
    first_doses_by_group: list[float] = Field(default_factory=list, exclude_if=is_empty)
    second_doses_by_group: list[float] = Field(default_factory=list, exclude_if=is_empty)
    closing_stock: float
    limited_by: Literal["supply", "capacity", "demand"]


class Run(Warned):
    model_version: str
    interval_days: Option
    deaths: float
    deaths_by_age: list[float]
    deaths_without_vaccine: float
    admissions: float
    admissions_by_age: list[float]
    admissions_without_vaccine: float
    cases: float  # new illnesses, mild or admitted
    cases_by_age: list[float]
    cases_without_vaccine: float
    life_years: float  # lost
    life_years_by_age: list[float]
    life_years_without_vaccine: float
    age_groups: list[int]
    fully_vaccinated: float  # people, at the horizon
    fully_vaccinated_share: float
    first_doses: float  # the people reached, from day 0 on
    expired_doses: float  # usable ones, within the period
    smallest_compartment: float
    largest_population_error: float  # people gained or lost by the integration
    campaign_under_way: bool
    borrowed: list[str]  # figures of the place that are not its own
    doses_delivered_before_start: float  # not counted: the initial stock stands for them
    doses_given_from_start: float  # rows of the campaign that are not counted: the plan sets them
    shortfall: Shortfall | None
    weeks: list[Week]
    daily: Daily

    def table_rows(self) -> list[Row]:
        daily = self.daily
        return rows_of(
            day=range(len(daily.supply)),
            interval_days=[self.interval_days] * len(daily.supply),
            supply=daily.supply,
            first_doses=daily.first_doses,
            second_doses=daily.second_doses,
            stock=daily.stock,
            cases=map(sum, zip(*daily.cases_by_age, strict=True)),
            admissions=map(sum, zip(*daily.admissions_by_age, strict=True)),
            deaths=map(sum, zip(*daily.deaths_by_age, strict=True)),
        )


class IntervalOutcome(Result):
    interval_days: Option
    deaths: float
    admissions: float
    cases: float
    life_years: float
    first_doses: float  # as planned
    missing_second_doses: float


class Comparison(Warned):
    model_version: str
    judged_by: Outcome
    intervals: list[IntervalOutcome]  # the options allowed
    chosen: IntervalOutcome  # the user's own option, allowed or not; or else the advised one
    best_interval_days: Option
    advised_interval_days: Option  # the shortest that is about as good
    equally_good_days: list[Option]  # about as good as the best; not always next to one another
    no_interval_matters: Literal["no_epidemic", "no_doses", "all_equal"] | None
    deaths_without_vaccine: float
    admissions_without_vaccine: float
    cases_without_vaccine: float
    life_years_without_vaccine: float

    def table_rows(self) -> list[Row]:
        return [
            row.single_values()
            | {
                "advised": row.interval_days == self.advised_interval_days,
                "about_as_good": row.interval_days in self.equally_good_days,
            }
            for row in self.intervals
        ]

    def row(self, option: Option) -> IntervalOutcome:
        """Return the row of an allowed option, or of the user's own."""
        return next(row for row in (*self.intervals, self.chosen) if row.interval_days == option)

    def judged(self, option: Option) -> float:
        return float(getattr(self.row(option), self.judged_by))

    def without_vaccine(self, outcome: Outcome | None = None) -> float:
        return float(getattr(self, f"{outcome or self.judged_by}_without_vaccine"))


class EfficacyCurve(Result):
    interval_days: Option
    outcome: Series
    reduction: Series  # as a share of the outcome without vaccine


class EfficacyCurves(Result):
    """The outcome of each option against first-dose efficacy, as in the paper's Fig. 3."""

    vaccine: str
    rt: float
    judged_by: Outcome
    relative_efficacy: Series
    curves: list[EfficacyCurve]


class EfficacyPanels(Result):
    """The full Fig. 3: each of the disease's vaccines at each of several Rts."""

    panels: list[EfficacyCurves]


class IntervalMap(Warned):
    """The paper's Fig. 4. Grids have a row for each efficacy and a column for each production."""

    model_version: str
    vaccine: str
    judged_by: Outcome
    production_per_day: Series
    relative_efficacy: Series
    best_interval_days: list[list[Option]]  # strictly fewest, so it can flicker between near-ties
    shortest_good_interval_days: list[list[Option]]  # the one to draw: it does not flicker
    equally_good_days: list[list[list[Option]]]
    no_interval_matters: list[list[bool]]

    def table_rows(self) -> list[Row]:
        return [
            {
                "relative_efficacy": efficacy,
                "production_per_day": production,
                "best_interval_days": self.best_interval_days[row][column],
                "shortest_good_interval_days": self.shortest_good_interval_days[row][column],
                "no_interval_matters": self.no_interval_matters[row][column],
            }
            for row, efficacy in enumerate(self.relative_efficacy)
            for column, production in enumerate(self.production_per_day)
        ]


class Spread(Result):
    """The median, and the range that holds 95% of the draws."""

    low: float
    median: float
    high: float


class IntervalChance(Result):
    interval_days: Option
    probability_best: float  # the strict share of draws won, ties split evenly
    probability_equally_good: float  # best, or about as good
    expected_regret: float  # mean extra outcome against each draw's best
    deaths: Spread
    admissions: Spread
    cases: Spread
    life_years: Spread


class InputValue(Result):
    """How much an input moves the decision."""

    name: UncertainInput
    value_of_knowing: float  # the outcome avoided, on average, by choosing after learning it
    regret_share_explained: float  # 0 to 1: its part in how the intervals differ between draws


class Band(Result):
    """A band holds 95% of the chosen option's draws. Its ages are `band_age_groups`."""

    low: SeriesByAge
    high: SeriesByAge
    total_low: Series
    total_high: Series


class Confidence(Warned):
    model_version: str
    judged_by: Outcome
    draws: int
    intervals: list[IntervalChance]
    advised_days: list[Option]  # equally good in the central scenario
    probability_advice_holds: float  # the highest `probability_equally_good` among them
    least_regret_interval_days: Option
    separates_options: bool  # False when the advice holds in too few draws
    inputs: list[InputValue]  # what moves the decision most comes first
    band_age_groups: list[int]  # at most five
    cases: Band
    admissions: Band
    deaths: Band
    first_dose_coverage: Band

    def table_rows(self) -> list[Row]:
        return [row.single_values() for row in self.intervals]


class PolicyUnderShock(Result):
    policy: Literal["optimised", "hold_back"]
    deaths_without_shock: float
    deaths: float
    admissions_without_shock: float
    admissions: float
    cases_without_shock: float
    cases: float
    life_years_without_shock: float
    life_years: float
    late_people: float  # second doses due within the horizon that the fall makes late
    still_waiting_people: float  # of those, not served by the horizon
    mean_delay_days: float  # counted up to the horizon
    longest_delay_days: int
    deaths_from_lateness: float  # against the same first doses with every second dose on time
    overdue_people: Series  # by day


class ShockTest(Warned):
    model_version: str
    interval_days: Option
    fall: float
    from_day: int
    doses_lost: float  # usable ones, within the period
    stock_is_lost: bool  # no delivery was left to fall, so that share of the day's stock is lost
    optimised: PolicyUnderShock
    hold_back: PolicyUnderShock

    def table_rows(self) -> list[Row]:
        policies = (self.optimised, self.hold_back)
        return [one.single_values() | {"interval_days": self.interval_days} for one in policies]
