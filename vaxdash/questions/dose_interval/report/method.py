"""The Method page. Its figures are read from the code that uses them."""

from collections.abc import Iterable

from vaxdash.loading.load import default_scenario
from vaxdash.presets.measured import THREE_GROUPS
from vaxdash.questions.dose_interval.report.assumptions import main_limits
from vaxdash.questions.dose_interval.report.course import what_was_tested
from vaxdash.questions.dose_interval.report.method_figures import figures_section, vaccines_section
from vaxdash.questions.dose_interval.report.model_diagram import model_diagram
from vaxdash.report.document import Block, Bullets, MethodSection
from vaxdash.report.table import Cell, text_table
from vaxdash.report.wording import format_rt, margin_sentence
from vaxdash.scenario.ages import (
    FIVE_YEAR_GROUPS,
    MOST_AGE_GROUPS,
    PAPER_AGE_GROUPS,
    age_labels,
)
from vaxdash.scenario.scenario import Scenario
from vaxdash.text.formats import (
    format_interval,
    format_list,
    format_number,
    format_percent,
    format_share,
)
from vaxdash.text.language import _

# As printed in the paper's supplement, and as its authors' runs give with no vaccine at its Rt.
_PRINTED_DEATHS_PER_ADMISSION = (0.417, 0.188, 0.754)
_PUBLISHED_DEATHS_WITHOUT_VACCINE = 54_920


def method_sections(scenario: Scenario) -> list[MethodSection]:
    return [
        _model(scenario),
        _limits(scenario),
        figures_section(scenario),
        vaccines_section(scenario),
        _age_groups(),
        _differences(),
    ]


def _model(scenario: Scenario) -> MethodSection:
    steps = [
        _(
            "A linear program plans the doses. It gives them as early as stock and capacity "
            "allow, and keeps enough for every second dose owed."
        ),
        _(
            "An epidemic model follows the plan day by day. Doses go to susceptible and recovered "
            "people alike. They lower each person's risk, rather than shield some people fully."
        ),
        _(
            "If you give reported counts, the past is replayed with the doses given, and "
            "transmission is fitted to those counts in steps. The scenario starts where that ends."
        ),
        _(
            "Cholera and mpox follow the course of real outbreaks instead: transmission is set "
            "so that, with no vaccine, the model gives their average cases week by week."
        ),
        _(
            "Every allowed wait is run, and so is one dose only where you allow it. We advise the "
            "shortest option that is about as good as the best."
        ),
        margin_sentence(),
        _(
            "To test the advice, every interval is run on the same quasi-random draws from your "
            "plausible ranges. These cover the inputs, not errors in the model itself."
        ),
        _(
            "In the supply shock nobody sees the fall coming. From that day, second doses owed go "
            "first, and first doses are planned again."
        ),
    ]
    opening = _(
        "A longer wait gives more people one dose sooner. A shorter wait gives fewer people full "
        "protection sooner. The model, from Ferreira et al. 2021, weighs the two."
    )
    diagram = model_diagram(scenario.disease.exposed_infectiousness > 0)
    return MethodSection(
        "model", _("How the advice is worked out"), [opening, Bullets(steps), diagram]
    )


def _limits(scenario: Scenario) -> MethodSection:
    limits = [
        _("Results are scenarios, not forecasts: they show what follows from your inputs."),
        *main_limits(scenario),
        what_was_tested(scenario),
        _(
            "A country brings only its own ages, contacts and life expectancy, and a region only "
            "its population. The rest is borrowed until you replace it."
        ),
        _("The plan uses doses early. It does not search every possible plan for fewest deaths."),
    ]
    return MethodSection("limits", _("Limits"), [Bullets(limits)])


def _age_groups() -> MethodSection:
    study, waits = THREE_GROUPS, default_scenario().schedule
    figures = {
        "short": format_interval(waits.shortest_interval_days),
        "long": format_interval(waits.longest_interval_days),
        "paper": format_list(age_labels(PAPER_AGE_GROUPS)),
        "usual": len(FIVE_YEAR_GROUPS),
        "finest": MOST_AGE_GROUPS,
        "cases": study.cases,
        "wrong": study.wrong_sign_cases,
        "worst": format_percent(study.worst_extra_deaths_share),
        "gain": format_percent(study.overstated_gain_share),
        "ratio": format_number(study.deaths_ratio, 1),
    }
    opening = _(
        "The paper's age groups are {paper}. They hide how soon the very old could have both "
        "doses, so they overstate the gain from waiting. We ran {cases} COVID-19 scenarios for "
        "large countries in those groups, and again in {finest} five-year groups:"
    )
    findings = [
        _("In {wrong} of {cases}, the paper's groups chose wrongly between {short} and {long}."),
        _("Following their advice cost up to {worst} more deaths."),
        _("In the median case they overstated what {long} saves over {short} by {gain} of deaths."),
        _("In the median case they gave {ratio} times the deaths."),
    ]
    closing = _(
        "So places start with {usual} five-year groups. The paper's own setting keeps its groups, "
        "so that it can be checked, and so do scenarios saved in the first format."
    )
    blocks: list[Block] = [
        opening.format(**figures),
        Bullets([finding.format(**figures) for finding in findings]),
        closing.format(**figures),
    ]
    return MethodSection("age-groups", _("Why age groups matter"), blocks)


def _shares(shares: Iterable[float]) -> str:
    return " / ".join(format_share(share) for share in shares)


def _differences() -> MethodSection:
    paper = default_scenario()
    used = _shares(paper.place.deaths_per_admission)
    rows: list[list[Cell]] = [
        [
            _("Admitted patients who die"),
            _("It prints {printed}, but its runs used {used}.").format(
                printed=_shares(_PRINTED_DEATHS_PER_ADMISSION), used=used
            ),
            _("We follow the runs."),
        ],
        [
            _("Doses in stock"),
            _("The caption of Fig. 3 gives a stock, but the runs that were checked had none."),
            _("You set it."),
        ],
        [
            _("First day with doses"),
            _("Its equations start on day 0, but its runs on day 1."),
            _("Day 0, unless you change it."),
        ],
        [
            _("Deaths with no vaccine"),
            _(
                "Its runs give {deaths} at {rt}, more than its inputs do. The cause is unknown."
            ).format(
                deaths=format_number(_PUBLISHED_DEATHS_WITHOUT_VACCINE),
                rt=format_rt(paper.epidemic.rt),
            ),
            _("We compute them, so our shares averted are a little below those of Fig. 3."),
        ],
        [
            _("Second-dose equation"),
            _(
                "Eq. 2h forgets that some people are infected while they wait, so it can leave "
                "fewer than zero susceptible people."
            ),
            _("We count those people as infected. The published equation remains an option."),
        ],
    ]
    table = text_table([_("What"), _("The paper"), _("What we do")], rows)
    about = _("The paper is about COVID-19 in São Paulo State.")
    return MethodSection("differences", _("Where we differ from the paper"), [about, table])
