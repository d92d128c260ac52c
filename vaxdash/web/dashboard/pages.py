"""The dashboard's pages are listed here, in the order of the navigation bar."""

import pkgutil

from vaxdash.page_kit.page import Page
from vaxdash.registry import CAMPAIGN_QUESTIONS, RESEARCH_MODELS
from vaxdash.settings import settings
from vaxdash.web.dashboard import guide
from vaxdash.web.dashboard.method import method_page

CAMPAIGN_PAGES: list[Page] = [pkgutil.resolve_name(each.page) for each in CAMPAIGN_QUESTIONS]
RESEARCH_PAGES: list[Page] = [pkgutil.resolve_name(each.page) for each in RESEARCH_MODELS]
HELP_PAGES = [method_page([*CAMPAIGN_PAGES, *RESEARCH_PAGES]), guide.PAGE]
PAGES = (*CAMPAIGN_PAGES, *RESEARCH_PAGES, *HELP_PAGES)


def page_named(name: str) -> Page:
    return next((page for page in PAGES if page.name == name), PAGES[0])


def address_of(page: Page) -> str:
    return settings().sub_path + ("" if page is PAGES[0] else page.name)
