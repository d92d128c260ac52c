"""What the user writes on a briefing. No result depends on it."""

from typing import Annotated

from pydantic import Field

from vaxdash.scenario.fields import About, Section
from vaxdash.text.language import N_

# What two pages have room for in every language.
MOST_TITLE_LETTERS = 100
MOST_NOTE_LETTERS = 500


class OwnWords(Section):
    title: Annotated[
        str, Field(max_length=MOST_TITLE_LETTERS, strict=True), About(N_("Briefing's title"), "")
    ] = ""
    note: Annotated[
        str, Field(max_length=MOST_NOTE_LETTERS, strict=True), About(N_("Briefing's note"), "")
    ] = ""
