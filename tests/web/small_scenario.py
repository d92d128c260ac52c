"""A scenario on which every question is quick."""

SMALL = {
    "version": 1,
    "horizon_days": 70,
    "schedule": {"interval_days": 28, "longest_interval_days": 35},
    "supply_shock": {"from_day": 20},
    "who_first": {"horizon_days": 60},
    "where_first": {"runs": 2, "days": 60, "cell_km": 50, "vaccination_start_day": 10},
}
