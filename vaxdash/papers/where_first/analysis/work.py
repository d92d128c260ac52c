"""An estimate of the map model's work."""

from vaxdash.compute.work import Work
from vaxdash.papers.disease import refuse_other_disease
from vaxdash.papers.where_first.analysis.strategies import course_of
from vaxdash.papers.where_first.model.ensemble import most_cells, most_threads
from vaxdash.papers.where_first.setup.geography import mapped_preset
from vaxdash.papers.where_first.setup.population_map import population_map
from vaxdash.scenario.scenario import Scenario
from vaxdash.text.language import N_

SECONDS_PER_CELL_DAY_AND_RUN = 6e-8  # of both strategies


def of_where_first(scenario: Scenario) -> Work:
    refuse_other_disease(scenario)
    inputs, people = scenario.where_first, sum(scenario.place.population)
    course = course_of(inputs)
    grid = population_map(inputs, mapped_preset(scenario), people, most_cells(course)).grid
    return Work(
        SECONDS_PER_CELL_DAY_AND_RUN * grid.people.size * inputs.days * inputs.runs,
        N_("Ask for fewer runs, fewer days or larger cells."),
        "where_first.runs",
        most_threads(grid, course),
    )
