"""Every sentence, tile and title of "Where first?" reads the one decision that is made here."""

from vaxdash.decision.margin import is_clearly_better
from vaxdash.papers.where_first.analysis.results import Finding, StrategyComparison

# These are our own. Short of the first two, there is no telling luck from a real difference.
FEWEST_CONCLUSIVE_RUNS = 20
CONCLUSIVE_STANDARD_ERRORS = 3
# Below this share of people, the infections are the model's own seeds and no epidemic.
SMALLEST_EPIDEMIC_SHARE = 0.001


def decide(compared: StrategyComparison) -> Finding:
    grid, without_doses = compared.grid, compared.infections_without_doses
    if compared.first_dose_day is None:
        return "no_doses"
    if grid.dense_cells == grid.cells:
        return "all_dense"
    even, dense = (
        outcome.infections_from_first_dose.mean for outcome in (compared.even, compared.dense_first)
    )
    if max(without_doses, even, dense) < SMALLEST_EPIDEMIC_SHARE * grid.people:
        return "no_epidemic"
    if not is_clearly_better(min(even, dense), max(even, dense), without_doses):
        return "about_as_good"
    is_significant = (
        abs(even - dense) > CONCLUSIVE_STANDARD_ERRORS * compared.averted_standard_error
    )
    if compared.runs < FEWEST_CONCLUSIVE_RUNS or not is_significant:
        return "undecided"
    return "dense_first" if dense < even else "even"
