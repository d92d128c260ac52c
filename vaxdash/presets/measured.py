"""What we measured of the model itself, for the Method page. A test repeats the measurement."""

from dataclasses import dataclass


@dataclass(frozen=True)
class AgeStudy:
    """The study ran large countries at several efficacies, and judged each in 21 age groups."""

    cases: int
    wrong_sign_cases: int  # of 12 weeks against 3
    worst_extra_deaths_share: float  # from following the coarser groups' best wait
    overstated_gain_share: float  # of deaths: the median excess in what 12 weeks saves over 3
    deaths_ratio: float  # the median, against the finest groups


THREE_GROUPS = AgeStudy(60, 28, 0.12, 0.11, 1.52)
