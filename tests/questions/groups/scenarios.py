"""Mpox in Uganda, with 25,000 doses."""

import vaxdash


def group(name, population, ages="18-49", **figures):
    return {"name": name, "population": population, "ages": ages, **figures}


THREE = [
    group("Health workers", 30_000, "18-64", cases=12),
    group("Sex workers", 12_000, cases=180),
    group("Contacts", 3000, "0+", cases=90),
]
EIGHT = [
    *THREE,
    group("People with HIV", 60_000, "18+", cases=40),
    group("Clients", 80_000, "18-59", cases=110, relative_spread=2),
    group("Drivers", 9000, "20-59", cases=25),
    group("Prisoners", 7000, "18-64", cases=6),
    group("Fishers", 15_000, "15-59", cases=33),
]


def mpox(groups=THREE, doses=25_000, capacity=2000, **sections):
    document = {
        "version": 3,
        "disease": {"preset": "mpox"},
        "place": {"preset": "UGA", "cases_per_week": 60},
        "supply": {"initial_stock": doses, "capacity_per_day": capacity},
        "groups": groups,
    }
    return vaxdash.load_scenario(document | sections)
