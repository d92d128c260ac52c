"""A request to read two deliveries from an xlsx file."""

import base64
import gzip
import io

import xlsxwriter

WORKBOOK_DOSES = [70, 80]


def _content():
    content = io.BytesIO()
    with xlsxwriter.Workbook(content) as workbook:
        sheet = workbook.add_worksheet()
        sheet.write_column(0, 0, ["date", "2021-03-15", "2021-03-22"])
        sheet.write_column(0, 1, ["doses", *WORKBOOK_DOSES])
    return base64.b64encode(gzip.compress(content.getvalue())).decode()


WORKBOOK_UPLOAD = {
    "action": "check",
    "name": "deliveries",
    "start_date": "2021-03-01",
    "content": _content(),
}
