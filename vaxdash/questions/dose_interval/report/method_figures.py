"""The Method page's tables: every figure of the scenario shown, and its disease's vaccines."""

from collections.abc import Iterator, Sequence

from vaxdash.calibration.fitted import as_fitted
from vaxdash.loading.edit import edit_scenario
from vaxdash.loading.load import default_scenario
from vaxdash.presets.diseases import ASSUMED, DISEASES, disease_name
from vaxdash.presets.places import place_name
from vaxdash.presets.vaccines import VACCINES, VaccinePreset, field_evidence, vaccine_preset
from vaxdash.questions.dose_interval.report.assumptions import vaccine_name
from vaxdash.questions.dose_interval.report.sourced_inputs import sourced_inputs
from vaxdash.questions.dose_interval.report.wording import interval_range
from vaxdash.report.document import Block, Bullets, Heading, MethodSection
from vaxdash.report.inputs import Input, about_of, choice_label, label_of, list_inputs
from vaxdash.report.origins import is_unused, unused_paths
from vaxdash.report.table import Cell, Table, text_table
from vaxdash.report.wording import borrowed_sentence
from vaxdash.scenario.ages import age_labels
from vaxdash.scenario.disease import COVID
from vaxdash.scenario.scenario import Scenario
from vaxdash.scenario.uncertainty import Uncertainty
from vaxdash.scenario.vaccine import ByOutcome
from vaxdash.scenario.variant import VARIANT_SECTIONS
from vaxdash.text.formats import format_interval, format_number, format_share, format_significant
from vaxdash.text.language import N_, _

_MOST_PARTS_SPELLED_OUT = 9
_COLUMNS_ON_A_PHONE = 3  # beside the ages
_TOPICS = {
    N_("Disease"): ("disease",),
    N_("The place and its epidemic"): ("place", "epidemic"),
    N_("Variant"): VARIANT_SECTIONS,
    N_("Vaccine"): ("vaccine", "protection"),
    N_("Supply and campaign"): ("supply", "schedule", "campaign"),
}


def figures_section(scenario: Scenario) -> MethodSection:
    fitted = as_fitted(scenario)
    listed = [
        (item, source)
        for item, source in sourced_inputs(scenario)
        if item.is_figure and not is_unused(fitted, item.path)
    ]
    opening = _(
        "These are the figures of the scenario that you have open: {disease}; {place}; {vaccine}. "
        "Choose another disease, place or vaccine to see its own."
    ).format(
        disease=disease_name(scenario.disease),
        place=place_name(scenario.place),
        vaccine=vaccine_name(scenario),
    )
    blocks: list[Block] = [f"{opening} {borrowed_sentence(fitted)}".strip()]
    for topic, sections in _TOPICS.items():
        rows: list[list[Cell]] = [
            [item.heading, _value(item), source]
            for item, source in listed
            if item.path.partition(".")[0] in sections
        ]
        if rows:
            blocks += [Heading(_(topic)), text_table([_("Input"), _("Value"), _("Source")], rows)]
    blocks += [
        Heading(_("By age")),
        *_age_tables(scenario, [item for item, _source in listed if item.is_list_by_age]),
        Heading(_("Uncertainty")),
        _ranges(listed),
    ]
    return MethodSection("assumptions", _("Assumptions"), blocks)


def _value(item: Input) -> str:
    if item.is_list_by_age:
        return _("By age, below")
    return _("In the workbook") if len(item.parts) > _MOST_PARTS_SPELLED_OUT else item.summary()


def _age_tables(scenario: Scenario, inputs: Sequence[Input]) -> Iterator[Table]:
    def shown(item: Input, value: float) -> str:
        if item.about.percent:
            return format_share(value)
        return format_number(value) if value >= 100 else format_significant(value)

    for first in range(0, len(inputs), _COLUMNS_ON_A_PHONE):
        items = inputs[first : first + _COLUMNS_ON_A_PHONE]
        rows: list[list[Cell]] = [
            [label, *(shown(item, item.value[index]) for item in items)]
            for index, label in enumerate(age_labels(scenario.place.age_groups))
        ]
        yield text_table([_("Ages"), *(item.label for item in items)], rows)


def _ranges(listed: Sequence[tuple[Input, str]]) -> Table:
    by_path = {
        item.path: (item.summary(), source)
        for item, source in listed
        if item.path.startswith("uncertainty.")
    }
    rows: list[list[Cell]] = []
    for name, field in Uncertainty.model_fields.items():
        about, path = about_of(field), f"uncertainty.{name}"
        if about and f"{path}.below" in by_path:
            (below, source), (above, _same) = by_path[f"{path}.below"], by_path[f"{path}.above"]
            rows.append([_(about.label), f"−{below} / +{above}", _(about.help), source])
    return text_table([_("Input"), _("Value"), _("Note"), _("Source")], rows)


def vaccines_section(scenario: Scenario) -> MethodSection:
    disease = scenario.disease.preset
    offered = DISEASES[disease].vaccines
    presets: dict[str, VaccinePreset] = {
        name: vaccine_preset(name, disease, scenario.version)
        for name in VACCINES
        if name in offered
    }
    blocks: list[Block] = [_("No vaccine is built in for this disease. Enter your own figures.")]
    if presets:
        blocks = [_vaccine_table(scenario, presets)]
    if disease == COVID:
        blocks += _covid_evidence([name for name in presets if field_evidence(name)])
    return MethodSection("vaccines", _("Built-in vaccines"), blocks)


def _vaccine_table(scenario: Scenario, presets: dict[str, VaccinePreset]) -> Table:
    def column(preset: VaccinePreset) -> list[str]:
        def source(path: str) -> str:
            return _(preset.sources.get(path, ASSUMED))

        return [
            *map(format_share, preset.efficacy),
            source("vaccine.efficacy"),
            f"{format_share(preset.first_dose_share)} "
            f"({source('vaccine.first_dose_relative_efficacy')})",
            format_interval(preset.standard_wait_days),
            *(
                interval_range(*waits) if waits else "–"
                for waits in (preset.who_range_days, preset.label_range_days)
            ),
            format_number(preset.youngest_age_years, 1, trim=True),
        ]

    vaccine = type(scenario.vaccine)
    efficacy = label_of(vaccine, "efficacy")
    headings = [
        *(f"{efficacy} › {label_of(ByOutcome, name)}" for name in ByOutcome.model_fields),
        _("Source"),
        label_of(vaccine, "first_dose_relative_efficacy"),
        _("Standard wait"),
        _("WHO's range of waits"),
        _("The label's range of waits"),
        _("Youngest age, in years"),
    ]
    names = [choice_label(scenario.vaccine, "preset", name) for name in presets]
    rows = list(zip(headings, *map(column, presets.values()), strict=True))
    return text_table([_("Vaccine"), *names], rows)


def _covid_evidence(vaccines: Sequence[str]) -> list[Block]:
    evidence = [
        _(
            "AZD1222 and BNT162b2: the delays, the waning and the efficacies against Delta are "
            "model inputs of Imai et al. 2023, not measurements. That one dose wanes as two do is "
            "our assumption."
        ),
        _("AZD1222: two doses protect less after a short interval (Voysey et al. 2021)."),
        _(
            "CoronaVac: both doses against symptoms, admission and death, in Chile (Jara et al. "
            "2021). Dose 2 came soon there, so this says little about a long wait."
        ),
    ]
    return [
        _("The paper assumes that one dose gives the same share of each efficacy."),
        _(
            "The ranges are those of 2021, as PAHO and the press reported them. WHO's for BNT162b2 "
            "is of January 2021 only; it later allowed longer. The youngest ages were not checked."
        ),
        Heading(_("Field evidence")),
        Bullets(evidence),
        _field_evidence(vaccines),
    ]


def _field_evidence(vaccines: Sequence[str]) -> Table:
    """The inputs that the switch changes, with a dash where it leaves a vaccine's alone."""
    changed: list[dict[str, Input]] = []
    for vaccine in vaccines:
        paper = edit_scenario(default_scenario(), {"vaccine.preset": vaccine})
        before = {item.path: item.value for item in list_inputs(paper)}
        field = edit_scenario(paper, {"protection.preset": "field-evidence"})
        after = {item.path: item for item in list_inputs(field)}
        switched_on = unused_paths(paper) - unused_paths(field)
        changed.append(
            {
                path: item
                for path, item in after.items()
                if item.value != before[path] or (path in switched_on and "waning" in path)
            }
        )
    rows: list[list[Cell]] = [
        [item.heading, *(own[path].summary() if path in own else "–" for own in changed)]
        for path, item in after.items()
        if item.is_figure and any(path in own for own in changed)
    ]
    return text_table([_("Input"), *vaccines], rows)
