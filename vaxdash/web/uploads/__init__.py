"""Dialogs that put a user's own data into the scenario: files, pasted cells and typed rows."""

from vaxdash.web.uploads.campaign import CAMPAIGN, DELIVERIES
from vaxdash.web.uploads.epidemic import ADMISSIONS, RT_CHANGES

__all__ = ["ADMISSIONS", "CAMPAIGN", "DELIVERIES", "RT_CHANGES"]
