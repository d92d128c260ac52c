"""The Method page. Its figures are read from the code that uses them."""

from collections.abc import Iterable

from vaxdash.compute.equally_good import EQUALLY_GOOD_MARGIN
from vaxdash.loading.edit import edit_scenario
from vaxdash.loading.load import default_scenario
from vaxdash.presets.vaccines import PAPER_VACCINES, VACCINES
from vaxdash.questions.dose_interval.report.assumptions import main_limits
from vaxdash.questions.dose_interval.report.model_diagram import model_diagram
from vaxdash.report.document import Block, Bullets, Heading, MethodSection
from vaxdash.report.inputs import Input, about_of, list_inputs
from vaxdash.report.table import Cell, Table, text_table
from vaxdash.scenario.uncertainty import Uncertainty
from vaxdash.scenario.vaccine import ByOutcome
from vaxdash.text.formats import format_number, format_share
from vaxdash.text.language import _

# As printed in the paper's supplement, and as its authors' runs give with no vaccine at Rt 1.1.
_PRINTED_DEATHS_PER_ADMISSION = (0.417, 0.188, 0.754)
_PUBLISHED_DEATHS_WITHOUT_VACCINE = 54_920


def method_sections() -> list[MethodSection]:
    return [_model(), _limits(), _assumptions(), _differences()]


def _model() -> MethodSection:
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
            "Every allowed interval is run. Those within {margin} of the fewest deaths or "
            "admissions are reported together as equally good."
        ).format(margin=format_share(EQUALLY_GOOD_MARGIN)),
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
    return MethodSection(
        "model", _("How the advice is worked out"), [opening, Bullets(steps), model_diagram()]
    )


def _limits() -> MethodSection:
    limits = [
        _("Results are scenarios, not forecasts: they show what follows from your inputs."),
        *main_limits(),
        _(
            "The disease is COVID-19 as in early 2021. For other countries only ages and contacts "
            "are local; the rest is borrowed until you replace it."
        ),
        _("The plan uses doses early. It does not search every possible plan for fewest deaths."),
    ]
    return MethodSection("limits", _("Limits"), [Bullets(limits)])


def _shares(shares: Iterable[float]) -> str:
    return " / ".join(format_share(share) for share in shares)


def _assumptions() -> MethodSection:
    evidence = [
        _(
            "AZD1222 and BNT162b2: the delays, the waning and the efficacies against Delta are "
            "model inputs of Imai et al. 2023, not measurements. That one dose wanes as two do is "
            "our assumption."
        ),
        _("AZD1222: two doses protect less after a short interval (Voysey et al. 2021)."),
        _(
            "CoronaVac: only the efficacy of one dose against symptoms (Jara et al. 2021). We "
            "apply the same ratio to the other outcomes."
        ),
    ]
    blocks: list[Block] = [
        _(
            "The defaults are for São Paulo State in early 2021. Values by age run 0-19 / 20-59 / "
            "60+. Sources are as quoted by the paper."
        ),
        _parameters(),
        Heading(_("Efficacy of two doses")),
        _efficacies(),
        _(
            "The paper assumes the efficacies against death, CoronaVac's against infection and "
            "AZD1222's against admission. One dose gives the same share of each."
        ),
        Heading(_("Field evidence")),
        Bullets(evidence),
        _field_evidence(),
        Heading(_("Uncertainty")),
        _ranges(),
    ]
    return MethodSection("assumptions", _("Assumptions"), blocks)


def _parameters() -> Table:
    disease = default_scenario().disease
    assumed, runs = _("Assumed by the paper"), _("The authors' published runs")
    fixed: list[list[Cell]] = [
        [name, f"{format_number(days, 1, trim=True)} {_('days')}", source]
        for name, days, source in (
            (_("Incubation"), disease.latent_days, "Wei et al. 2020"),
            (_("Infectious, if not admitted"), disease.illness_days, "Cevik et al. 2021"),
            (_("Stay in hospital"), disease.hospital_days, "SIVEP-Gripe 2021"),
        )
    ]
    infectiousness = (
        disease.exposed_infectiousness,
        disease.symptomatic_infectiousness,
        disease.admitted_infectiousness,
    )
    name = _("Spread while incubating / mildly ill / in hospital, against no symptoms")
    fixed.append([name, _shares(infectiousness), assumed])
    sources = {
        "place.population": runs,
        "place.contacts": "Prem et al. 2021",
        "place.asymptomatic_share": "SMS São Paulo 2021; Sun et al. 2020",
        "place.admitted_share": "Salje et al. 2020",
        "place.deaths_per_admission": runs,
        "place.recovered_share": runs,
        "place.admissions_per_day": runs,
        "epidemic.rt": assumed,
        "supply.initial_stock": assumed,
        "supply.production_per_day": assumed,
        "supply.capacity_per_day": assumed,
        "campaign.priority": assumed,
        "schedule.dropout": assumed,
    }
    inputs = {item.path: item for item in list_inputs(default_scenario())}
    editable: list[list[Cell]] = [
        [item.label, item.summary(), sources[item.path]]
        for item in map(inputs.__getitem__, sources)
    ]
    return text_table([_("Input"), _("Value"), _("Source")], fixed + editable)


def _efficacies() -> Table:
    abouts = (about_of(field) for field in ByOutcome.model_fields.values())
    rows: list[list[Cell]] = [
        [_(about.label), *map(format_share, values)]
        for about, *values in zip(
            abouts, *(VACCINES[name].efficacy for name in PAPER_VACCINES), strict=True
        )
        if about
    ]
    rows.append([_("Source"), "Palacios et al. 2021", "Voysey et al. 2021", "Dagan et al. 2021"])
    return text_table([_("Vaccine"), *PAPER_VACCINES], rows)


def _field_evidence() -> Table:
    """The inputs that the switch changes, with a dash where it leaves a vaccine's alone."""
    changed: list[dict[str, Input]] = []
    for vaccine in PAPER_VACCINES:
        paper = edit_scenario(default_scenario(), {"vaccine.preset": vaccine})
        before = {item.path: item.value for item in list_inputs(paper)}
        field = edit_scenario(paper, {"protection.preset": "field-evidence"})
        after = {item.path: item for item in list_inputs(field)}
        wanted = {path for path, item in after.items() if item.value != before[path]}
        for dose in ("first", "second"):
            if getattr(field.protection, f"{dose}_dose_wanes"):
                wanted.add(f"protection.{dose}_dose_waning_days")
        changed.append({path: after[path] for path in wanted})
    rows: list[list[Cell]] = [
        [item.heading, *(own[path].summary() if path in own else "–" for own in changed)]
        for path, item in after.items()
        if any(path in own for own in changed) and not isinstance(item.value, bool | str)
    ]
    return text_table([_("Input"), *PAPER_VACCINES], rows)


def _ranges() -> Table:
    inputs = {item.path: item for item in list_inputs(default_scenario())}
    rows: list[list[Cell]] = []
    for name, field in Uncertainty.model_fields.items():
        about, path = about_of(field), f"uncertainty.{name}"
        if about and f"{path}.below" in inputs:
            below, above = (inputs[f"{path}.{side}"].summary() for side in ("below", "above"))
            rows.append([_(about.label), f"−{below} / +{above}", _(about.help)])
    return text_table([_("Input"), _("Value"), _("Note")], rows)


def _differences() -> MethodSection:
    used = _shares(default_scenario().place.deaths_per_admission)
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
                "Its runs give {deaths} at Rt 1.1, more than its inputs do. The cause is unknown."
            ).format(deaths=format_number(_PUBLISHED_DEATHS_WITHOUT_VACCINE)),
            _("We compute them, so at that Rt our shares averted are about 2 points below Fig. 3."),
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
    return MethodSection("differences", _("Where we differ from the paper"), [table])
