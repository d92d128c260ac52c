"""Changing a resolved scenario, so that what depends on the change follows it.

One rule does most of it: a value that is still its preset's is left out, and loading fills it in
afresh. A value of the user's own stays, unless the change makes it wrong.
"""

from collections.abc import Iterable, Mapping
from functools import lru_cache
from typing import Any

import numpy as np
from pydantic_core import to_jsonable_python

from vaxdash.loading.all_ages import MEAN_PATHS, with_mean
from vaxdash.loading.defaults import SUPPLY_FIELDS, Document
from vaxdash.loading.epidemic import PAST_SHARE, before_the_slider_moved, edit_consequences
from vaxdash.loading.ignored import ignored_values
from vaxdash.loading.load import context_of, resolve
from vaxdash.loading.mismatch import protection_owner
from vaxdash.loading.outdated import OUTDATES, VACCINES, in_place
from vaxdash.loading.paths import declared_default, paths_of, set_value, value_in
from vaxdash.loading.place import age_groups_of, lendable
from vaxdash.presets import ages
from vaxdash.presets.diseases import DISEASES
from vaxdash.presets.place_figures import regrouped
from vaxdash.presets.places import Context, people_by_year
from vaxdash.presets.vaccines import field_evidence
from vaxdash.scenario.fields import MOST_DOSES
from vaxdash.scenario.place import CUSTOM
from vaxdash.scenario.scenario import Scenario

# A typed population under this share of a country's or region's is a part of it, not a correction.
_PART_UNDER_SHARE = 0.75
_WHICH_PLACE = ("preset", "country", "population")


def edit_scenario(scenario: Scenario, changes: Mapping[str, Any]) -> Scenario:
    """A copy with new values, keyed by dotted path: `{"place.population.2": 1e6}`.

    A new preset brings its own figures. A new country rescales the supply; a typed population
    rescales only what is still at its default. New age groups regroup every figure by age. One
    number for a list by age is its total or mean, and keeps its pattern.
    """
    means = {
        path: value for path, value in changes.items() if path in MEAN_PATHS and _is_number(value)
    }
    if means:
        rest = {path: value for path, value in changes.items() if path not in means}
        edited = edit_scenario(scenario, rest) if rest else scenario
        for path, mean in means.items():
            edited = edit_scenario(edited, {path: with_mean(edited, path, mean)})
        return edited
    if unmoved := before_the_slider_moved(scenario, changes):
        changes = {
            PAST_SHARE: edit_scenario(unmoved, changes).epidemic.fit.first_dose_share,
            **changes,
        }
    edit = _Edit(scenario, changes)
    edit.add_implied_changes()
    edit.drop(edit.paths_to_refill())
    further = edit_consequences(scenario, preset_paths(scenario), edit.touches, edit.is_new)
    for path, value in further.items():
        edit.suggest(path, value)
    edit.follow_population()
    edit.follow_age_groups()
    edited = resolve(edit.document).scenario
    further = edit.consequences(edited)
    return replace_values(edited, further) if further else edited


def replace_values(scenario: Scenario, changes: Mapping[str, Any]) -> Scenario:
    """A checked copy in which nothing but `changes` differs."""
    document = scenario.model_dump(mode="json")
    for path, value in changes.items():
        set_value(document, path, value)
    return resolve(document).scenario


@lru_cache(maxsize=16)
def preset_paths(scenario: Scenario) -> frozenset[str]:
    """The fields whose values are still the presets', such as "epidemic.rt"."""
    document = scenario.model_dump(mode="json")
    defaults = to_jsonable_python(resolve(document).defaults)
    # What the user typed is theirs, even where it is the figure that they would have borrowed.
    typed = lendable(Context.of(scenario), scenario.place) - set(scenario.place.borrowed)
    paths = {
        path
        for path in paths_of(document)
        if value_in(document, path) == value_in(defaults, path, declared_default(path))
    } - {f"place.{name}" for name in typed if getattr(scenario.place, name) is not None}

    one_dose, share = "protection.first_dose_efficacy", "vaccine.first_dose_relative_efficacy"
    protection = scenario.protection
    if not protection.first_dose_by_outcome:
        paths.add(one_dose)
    else:
        # The share of one dose follows its efficacies by outcome until the user moves it.
        paths.discard(share)
        if scenario.first_dose_share == protection.first_dose_efficacy.share_of(
            scenario.vaccine.efficacy
        ):
            paths.add(share)
        if not defaults["protection"].get("first_dose_by_outcome"):
            paths.discard(one_dose)
    return frozenset(paths - {"version", "place.borrowed"})


class _Edit:
    """The old scenario's document, with the changes made."""

    def __init__(self, old: Scenario, changes: Mapping[str, Any]) -> None:
        self.old, self.changed = old, [str(path) for path in changes]
        self.before = old.model_dump(mode="json")
        self.document: Document = old.model_dump(mode="json")
        for path, value in changes.items():
            set_value(self.document, path, value)

    def touches(self, path: str) -> bool:
        """Whether a change sets `path`, a part of it, or a group that holds it."""
        return any(
            f"{changed}.".startswith(f"{path}.") or path.startswith(f"{changed}.")
            for changed in self.changed
        )

    def is_new(self, path: str) -> bool:
        return self.touches(path) and value_in(self.document, path) != value_in(self.before, path)

    def becomes_custom(self, section: str) -> bool:
        return (
            self.is_new(f"{section}.preset")
            and value_in(self.document, f"{section}.preset") == CUSTOM
        )

    def drop(self, paths: Iterable[str]) -> None:
        for path in paths:
            if not self.touches(path):
                section, _dot, name = path.rpartition(".")
                (self.document[section] if section else self.document).pop(name, None)

    def suggest(self, path: str, value: Any) -> None:
        if not self.touches(path):
            section, *groups = path.split(".")[:-1] or [""]
            for group in groups:  # which may have been dropped
                self.document[section].setdefault(group, {})
            set_value(self.document, path, value)

    def imply(self, path: str, value: Any) -> None:
        """As if the user had changed this too."""
        if not self.touches(path):
            set_value(self.document, path, value)
            self.changed.append(path)

    def add_implied_changes(self) -> None:
        if self.is_new("vaccine.efficacy"):
            self.imply("vaccine.preset", CUSTOM)
        if self.touches("schedule.interval_days"):
            self.imply("schedule.second_dose", True)
        if self.is_new("disease.preset"):
            self.imply("version", max(self.old.version, 2))  # format 1's defaults are COVID-19's
        self._name_a_part()

    def _name_a_part(self) -> None:
        """A district must not go by its country's name."""
        people = value_in(self.document, "place.population")
        if not _is_number(people) or value_in(self.document, "place.preset") == CUSTOM:
            return
        place = self.document["place"]
        whole = context_of(self.document | {"place": place | {"country": None}})
        if people < _PART_UNDER_SHARE * whole.people().sum():
            self.imply("place.country", whole.country_code)
            self.changed.append("place.preset")
            place["preset"] = CUSTOM

    def _within(self, prefixes: Iterable[str]) -> set[str]:
        return {
            path
            for prefix in prefixes
            for path in paths_of(self.before)
            if prefix in (path, path.partition(".")[0])
        }

    def paths_to_refill(self) -> set[str]:
        old, paths = self.old, set(preset_paths(self.old))
        causes = set(filter(self.is_new, OUTDATES))
        disease = DISEASES.get(str(value_in(self.document, "disease.preset")))
        if disease and disease.vaccines != DISEASES[old.disease.preset].vaccines:
            causes.add(VACCINES)
        # A custom vaccine or place keeps the figures on screen, as the start of the user's own.
        if self.becomes_custom("vaccine") and causes.isdisjoint({VACCINES, "protection.preset"}):
            causes.discard("vaccine.preset")
            paths -= self._within(["vaccine.efficacy", "protection", "schedule", "campaign"])
            if not old.protection.first_dose_by_outcome:
                paths.add("protection.first_dose_efficacy")
        is_elsewhere = self.is_new("place.country") and (
            value_in(self.document, "place.country") != Context.of(old).country_code
        )
        if self.becomes_custom("place") and not is_elsewhere:
            causes.discard("place.preset")
            paths -= {"place.population", "place.country"}
            self.suggest("place.country", Context.of(old).country_code)
        if old.epidemic.state:
            paths.discard("place.population")  # which would grow with the start date
        if self.is_new("protection.first_dose_by_outcome"):
            paths.discard("vaccine.first_dose_relative_efficacy")
        if "vaccine.preset" in causes and old.protection.preset == "field-evidence":
            paths |= self._within(["protection"]) - {"protection.preset"}
        outdated = self._within(path for cause in causes for path in OUTDATES[cause])
        if value_in(self.document, "vaccine.preset") == CUSTOM and VACCINES not in causes:
            outdated.discard("vaccine.efficacy")

        takes_evidence = value_in(self.document, "protection.preset") == "field-evidence" and (
            field_evidence(str(value_in(self.document, "vaccine.preset")))
        )
        if takes_evidence and causes & {"vaccine.preset", "protection.preset"}:
            paths.add("vaccine.first_dose_relative_efficacy")
        self.suggest(
            "place.borrowed", [x for x in old.place.borrowed if not self.touches(f"place.{x}")]
        )
        if "place.population" in causes:
            paths |= set(in_place(*old.place.borrowed))
        if (
            not self.touches("protection.first_dose_efficacy")
            and "protection.first_dose_efficacy" not in paths | outdated
        ):
            paths.discard("protection.first_dose_by_outcome")
        return paths | outdated

    def follow_population(self) -> None:
        """One number for the whole place keeps the ages that the user gave."""
        people, old = value_in(self.document, "place.population"), self.old.place.population
        has_own_ages = "place.population" not in preset_paths(self.old)
        keeps_ages = not any(map(self.is_new, in_place("preset", "country", "age_groups")))
        if _is_number(people) and people >= 1 and has_own_ages and keeps_ages:
            self.document["place"]["population"] = ages.rounded_people(
                np.multiply(old, people / sum(old))
            )
        elif self.is_new("place.country") and value_in(self.document, "place.country"):
            self.suggest("place.population", sum(old))

    def follow_age_groups(self) -> None:
        old, context = self.old, context_of(self.document)
        groups = age_groups_of(context, self.document["place"])
        if groups == old.place.age_groups:
            return
        self.drop(OUTDATES["place.age_groups"])
        figures = regrouped(Context.of(old), self.before["place"], old.place.age_groups, groups)
        by_age = {f"place.{name}": values for name, values in figures.items()}
        for path in ("campaign.eligible_share", "campaign.willing_share"):
            yearly = ages.by_year(value_in(self.before, path), old.place.age_groups)
            by_age[path] = ages.rounded(ages.mean(yearly, people_by_year(old), groups))
        # The presets' own means add up as before only while every figure is theirs.
        is_mixed = any(name in self.document["place"] for name in figures)
        is_same_place = not any(map(self.is_new, ("disease.preset", *in_place(*_WHICH_PLACE))))
        for path, values in by_age.items():
            must_add_up = is_mixed and is_same_place and path.startswith("place.")
            if must_add_up or isinstance(value_in(self.document, path), list):
                self.suggest(path, values)

    def consequences(self, edited: Scenario) -> dict[str, Any]:
        """What can be put right only once the new scenario is known."""
        further: dict[str, Any] = {}
        if edited.place.preset != self.old.place.preset:
            growth = sum(edited.place.population) / sum(self.old.place.population)
            for path in (f"supply.{name}" for name in SUPPLY_FIELDS):
                if (
                    not self.touches(path)
                    and path not in preset_paths(self.old)
                    and edited.place.preset != CUSTOM
                ):
                    further[path] = min(round(value_in(self.before, path) * growth), MOST_DOSES)
        for path, switch in ignored_values(edited):
            if not self.touches(path) and (
                self.touches(switch) or self.touches("protection.second_dose_wanes")
            ):
                further[path] = value_in(
                    to_jsonable_python(resolve(self.document).defaults),
                    path,
                    declared_default(path),
                )
        if (owner := protection_owner(edited)) != edited.protection.preset:
            further["protection.preset"] = owner
        return further


def _is_number(value: Any) -> bool:
    return isinstance(value, int | float) and not isinstance(value, bool)
