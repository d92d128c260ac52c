"""The Method page."""

from vaxdash.report.method import method_html
from vaxdash.text.language import N_
from vaxdash.web.page import Markup, Page

PAGE = Page("method", N_("Method"), lambda scenario: [Markup(method_html())])
