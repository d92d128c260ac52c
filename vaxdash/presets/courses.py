"""How real outbreaks went on, as the parameters of `calibration/outbreak_curves.py`.

`python -m tests.validation.learn` learns them, with each spread widened by the factor that it
names, and docs/validation.md has their scores.
"""

from dataclasses import dataclass, replace

from vaxdash.text.language import N_


@dataclass(frozen=True)
class CurveShape:
    """A family of curves. Spreads are for each unit of vigour, and effects move the vigour."""

    # We assume these two. The ceiling is a share of the people that cases ahead never reach.
    rise_weeks: float
    largest_attack_rate: float
    # The rest are learnt. Those left at 0 did not help on outbreaks that were held out.
    rise: float
    rise_spread: float
    decay_per_week: float
    decay_spread: float = 0
    skew: float = 0
    attack_rate_effect: float = 0
    # Age is recent cases over today's level, so an old outbreak that takes off counts as young.
    age_effect: float = 0
    size_effect: float = 0

    def slowed(self, times: float) -> "CurveShape":
        return replace(
            self, rise_weeks=self.rise_weeks * times, decay_per_week=self.decay_per_week / times
        )


@dataclass(frozen=True)
class CourseCurves:
    from_history: CurveShape
    from_one_count: CurveShape
    source: str


@dataclass(frozen=True)
class Fatality:
    """Deaths for each reported case, which follow a gamma distribution between outbreaks."""

    deaths_per_case: float
    gamma_shape: float


# The ceilings: the worst of these districts reached 3.5% of its people, and Yemen's worst
# governorate 9%. Mpox's people may be only the group at risk.
# fmt: off
CHOLERA_FADING = CourseCurves(
    from_history=CurveShape(
        rise_weeks=2, largest_attack_rate=0.1, rise=1.02, rise_spread=0.955, decay_per_week=0.123,
        decay_spread=1.29, skew=-0.657, attack_rate_effect=-0.217,
    ),
    from_one_count=CurveShape(
        rise_weeks=2, largest_attack_rate=0.1, rise=1.06, rise_spread=0.857, decay_per_week=0.116,
        decay_spread=1.47, skew=-0.7, attack_rate_effect=-0.498,
    ),
    source=N_(
        "Our fit to 621 district outbreaks of cholera in Africa, 2010 to 2023 "
        "(Global Task Force on Cholera Control; Zheng et al.)"
    ),
)
CHOLERA_LASTING = CourseCurves(
    from_history=CurveShape(
        rise_weeks=2, largest_attack_rate=0.15, rise=1.74, rise_spread=1.19, decay_per_week=0.0421,
        attack_rate_effect=-0.6,
    ),
    from_one_count=CurveShape(
        rise_weeks=2, largest_attack_rate=0.15, rise=0.87, rise_spread=1.42, decay_per_week=0.0383,
        attack_rate_effect=-0.6,
    ),
    source=N_("Our fit to cholera in Haiti's departments, 2010 to 2011 (its health ministry)"),
)
MPOX_FADING = CourseCurves(
    from_history=CurveShape(
        rise_weeks=4, largest_attack_rate=0.15, rise=4.84, rise_spread=1.65, decay_per_week=0.311,
        age_effect=-0.778, size_effect=-0.4,
    ),
    from_one_count=CurveShape(
        rise_weeks=4, largest_attack_rate=0.15, rise=2.88, rise_spread=1.87, decay_per_week=0.299,
        size_effect=-0.4,
    ),
    source=N_(
        "Our fit to mpox of clade IIb in ten countries, 2022 (WHO; Our World in Data). "
        "Clade Ib may differ"
    ),
)
# fmt: on
MPOX_LASTING = CourseCurves(
    MPOX_FADING.from_history.slowed(3),
    MPOX_FADING.from_one_count.slowed(3),
    N_("Our assumption: the mpox outbreaks of 2022, three times as slow. It is not tested"),
)
_COURSES = {
    "cholera": {"fading": CHOLERA_FADING, "lasting": CHOLERA_LASTING},
    "mpox": {"fading": MPOX_FADING, "lasting": MPOX_LASTING},
}

# From the same district outbreaks, in the weeks that report deaths.
CHOLERA_FATALITY = Fatality(deaths_per_case=0.0191, gamma_shape=0.868)
# Clade Ib in Uvira (a preprint of 2025). That it varies as cholera's does is our assumption.
MPOX_FATALITY = replace(CHOLERA_FATALITY, deaths_per_case=0.007)


def course_curves(disease: str, course: str) -> CourseCurves:
    """Return a disease's `fading` or `lasting` course. One with no data borrows cholera's."""
    if disease in _COURSES:
        return _COURSES[disease][course]
    source = N_("Borrowed from cholera outbreaks, and not tested on this disease")
    return replace(_COURSES["cholera"][course], source=source)
