"""Every page, in the order of the navigation bar."""

import importlib
import logging

from vaxdash.settings import settings
from vaxdash.web.page import Page


def _landed() -> list[Page]:
    pages = []
    for name in ("interval", "who_first", "where_first", "which_vaccine", "method", "guide"):
        try:
            pages.append(importlib.import_module(f"{__name__}.{name}").PAGE)
        except ImportError as error:
            logging.getLogger("pages").warning("page %s is left out: %s", name, error)
    return pages


PAGES = tuple(_landed())


def page_named(name: str) -> Page:
    return next((page for page in PAGES if page.name == name), PAGES[0])


def address_of(page: Page) -> str:
    return settings().sub_path + ("" if page is PAGES[0] else page.name)
