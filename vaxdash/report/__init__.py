"""This package holds what all reports share: charts, tables, wording, briefing and workbook.

It may import `loading` and the layers below, but no question, no paper and no Dash.
"""
