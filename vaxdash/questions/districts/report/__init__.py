"""The sentences, tables, charts and exports of Districts. Nothing here imports Dash."""
