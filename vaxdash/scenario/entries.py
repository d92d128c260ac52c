"""What the user entered, as against what the presets fill in."""

from typing import Annotated, Literal

from pydantic import Field, JsonValue

from vaxdash.scenario.ages import AgeBounds
from vaxdash.scenario.fields import About, Name, Section, is_empty
from vaxdash.text.language import N_

MOST_ENTRIES = 1000

# A vaccine family is all the vaccines for one disease; the influenzas share one. "first_day" stands
# for the place's figures from which a restart's exact state was worked out.
Owner = Literal["disease", "place", "vaccine_family", "vaccine", "first_day"]
_UNLESS_EMPTY = Field(exclude_if=is_empty)


class Entry(Section):
    path: Annotated[str, Field(max_length=200, strict=True)]
    # Left out where the scenario itself holds this value.
    value: Annotated[JsonValue, Field(exclude_if=lambda value: value is None)] = None
    # The groups in which a list by age was given.
    age_groups: Annotated[AgeBounds, _UNLESS_EMPTY] = ()
    # The dialog that it came through. Removing that upload removes it.
    upload: Annotated[Name, _UNLESS_EMPTY] = ""
    # While it is set aside: the disease, place or vaccine that it was entered for.
    set_aside_for: Annotated[dict[Owner, Name], _UNLESS_EMPTY] = Field(default_factory=dict)

    def __hash__(self) -> int:
        return hash((self.path, self.upload))


Entries = Annotated[
    tuple[Entry, ...],
    Field(max_length=MOST_ENTRIES, exclude_if=is_empty),
    About(
        N_("Your entries"),
        N_("Set by vaxdash where the figures alone do not show what you entered."),
    ),
]
