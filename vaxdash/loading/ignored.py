"""Values that a scenario sets, but that nothing reads because their switch is off."""

from collections.abc import Iterator

from vaxdash.loading.defaults import vaccine_figures
from vaxdash.presets.places import Context
from vaxdash.scenario.scenario import Scenario
from vaxdash.scenario.vaccine import Protection
from vaxdash.text.language import _

# Each field of `protection` is read only if one of these is on.
_SWITCHES = {
    "first_dose_waning_days": ("first_dose_wanes",),
    "second_dose_waning_days": ("second_dose_wanes",),
    "waned_share": ("first_dose_wanes", "second_dose_wanes"),
    "short_interval_days": ("short_interval_share",),
    "long_interval_days": ("short_interval_share",),
}


def ignored_values(scenario: Scenario) -> Iterator[tuple[str, str]]:
    """The path of each, and of the switch that would turn it on."""
    protection, written = scenario.protection, scenario.protection.model_fields_set
    usual = vaccine_figures(Context.of(scenario), scenario.vaccine.preset, protection.preset)
    for name, value in protection.model_dump(include=set(_SWITCHES)).items():
        switches, preset = _SWITCHES[name], usual["protection"]
        if any(getattr(protection, x) != Protection.model_fields[x].default for x in switches):
            continue
        # A saved file holds every value, and its switch too.
        is_written_alone = name in written - set(preset) and written.isdisjoint(switches)
        if is_written_alone or value != preset.get(name, Protection.model_fields[name].default):
            yield f"protection.{name}", f"protection.{switches[0]}"


def ignored_warnings(scenario: Scenario) -> list[str]:
    message = _("{field} has no effect, because {switch} is off. Set that too, or remove it.")
    return [message.format(field=path, switch=switch) for path, switch in ignored_values(scenario)]
