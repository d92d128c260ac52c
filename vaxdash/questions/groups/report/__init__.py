"""The sentences, table, chart and exports of Groups. It may import `analysis`, but not Dash."""
