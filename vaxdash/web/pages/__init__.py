"""Every page, in the order of the navigation bar."""

from vaxdash.settings import settings
from vaxdash.web.page import Page
from vaxdash.web.pages import guide, interval, method, where_first, which_vaccine, who_first

PAGES: tuple[Page, ...] = tuple(
    module.PAGE for module in (interval, who_first, where_first, which_vaccine, method, guide)
)


def page_named(name: str) -> Page:
    return next((page for page in PAGES if page.name == name), PAGES[0])


def address_of(page: Page) -> str:
    return settings().sub_path + ("" if page is PAGES[0] else page.name)
