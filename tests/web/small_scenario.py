"""A scenario on which every question is quick."""

SMALL = {
    "version": 1,
    "horizon_days": 70,
    "schedule": {"interval_days": 28, "longest_interval_days": 35},
    "supply_shock": {"from_day": 20},
    "who_first": {"horizon_days": 60},
    "where_first": {"runs": 2, "days": 60, "cell_km": 50, "vaccination_start_day": 10},
}


def small_for(command):
    """A fit needs counts to be fitted to, and an allocation needs districts."""
    counts = {"measure": "admissions", "first_date": "2021-01-18", "daily": [*range(900, 1320, 10)]}
    past = {"start_date": "2021-03-01", "epidemic": {"reported": counts}}
    if command == "allocate":
        cases = {"population": 3e6, "first_date": "2021-02-08", "weekly": [80, None, 120]}
        return SMALL | {"districts": [{"name": "Lakeside", **cases}, {"name": "Hills"}]}
    return SMALL | past if command == "fit" else SMALL
