"""How long the global stockpile of cholera vaccine usually takes."""

SOURCE = "Pezzoli 2020"
# The medians of 104 campaigns: from request to decision, then to arrival, then to the first dose.
_DAYS_TO_FIRST_DOSE = {"cholera": 5 + 13 + 15}


def days_from_request(disease: str) -> int | None:
    """Return the usual days from a request to the first dose, where there is a stockpile."""
    return _DAYS_TO_FIRST_DOSE.get(disease)
