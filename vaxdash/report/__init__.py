"""What every question's report shares: charts, tables, wording, briefing and workbook."""
