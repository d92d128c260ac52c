"""gettext for the language of the current request."""

import gettext
import io
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache
from pathlib import Path

from babel.messages.mofile import write_mo
from babel.messages.pofile import read_po

LANGUAGES = {"en": "English", "pt": "Português", "es": "Español", "fr": "Français"}
SOURCE_LANGUAGE = "en"
CATALOGUE_FOLDER = Path(__file__).with_name("catalogues")

_language: ContextVar[str] = ContextVar("language", default=SOURCE_LANGUAGE)


def current_language() -> str:
    return _language.get()


@contextmanager
def use_language(language: str | None) -> Iterator[None]:
    """Translate into `language` inside the block; an unknown one means English."""
    known = language if isinstance(language, str) and language in LANGUAGES else SOURCE_LANGUAGE
    token = _language.set(known)
    try:
        yield
    finally:
        _language.reset(token)


@cache
def _translations(language: str) -> gettext.NullTranslations:
    path = CATALOGUE_FOLDER / f"{language}.po"
    if not path.exists():
        return gettext.NullTranslations()
    # Compiled in memory, so that no build step can be forgotten and no .mo file can go stale.
    compiled = io.BytesIO()
    with path.open("rb") as source:
        write_mo(compiled, read_po(source, locale=language))
    compiled.seek(0)
    return gettext.GNUTranslations(compiled)


def _(message: str) -> str:
    return _translations(current_language()).gettext(message) if message else ""


def ngettext(singular: str, plural: str, count: int) -> str:
    return _translations(current_language()).ngettext(singular, plural, count)


def N_(message: str) -> str:
    """Mark a constant for extraction; pass it to `_` where it is shown."""
    return message
