"""Every page, in the order of the navigation bar."""

import pkgutil

from vaxdash.page_kit.page import Page
from vaxdash.registry import QUESTIONS
from vaxdash.settings import settings
from vaxdash.web.dashboard import guide
from vaxdash.web.dashboard.method import method_page

_QUESTION_PAGES = [pkgutil.resolve_name(question.page) for question in QUESTIONS]
PAGES: tuple[Page, ...] = (*_QUESTION_PAGES, method_page(_QUESTION_PAGES), guide.PAGE)


def page_named(name: str) -> Page:
    return next((page for page in PAGES if page.name == name), PAGES[0])


def address_of(page: Page) -> str:
    return settings().sub_path + ("" if page is PAGES[0] else page.name)
