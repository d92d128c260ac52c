"""What a page says, as plain translated text, for the screen and the briefing to lay out."""

from collections.abc import Sequence
from dataclasses import dataclass

from vaxdash.report.table import Table


@dataclass(frozen=True)
class Answer:
    headline: str
    details: Sequence[str] = ()
    warnings: Sequence[str] = ()  # what the reader must not miss


@dataclass(frozen=True)
class KeyFigure:
    label: str
    value: str
    detail: str = ""


@dataclass(frozen=True)
class Heading:
    text: str


@dataclass(frozen=True)
class Bullets:
    items: Sequence[str]


@dataclass(frozen=True)
class Diagram:
    svg: str
    description: str  # for those who cannot see it


Block = str | Heading | Bullets | Table | Diagram  # a string is a paragraph


@dataclass(frozen=True)
class MethodSection:
    anchor: str
    title: str
    blocks: Sequence[Block]
