"""Files as ministries published them, against the totals that come with them."""

import pytest

from tests.tables.helpers import read, series
from vaxdash.errors import InputError

GERMANY = "uploads/de_germany_deliveries_timeseries_v2.tsv"
FRANCE = "uploads/fr_flux-tot-nat.csv"
CANADA = "uploads/ca_vaccine_distribution_timeseries_prov.csv"


@pytest.mark.parametrize(
    ("kind", "name", "options", "totals"),
    [
        ("deliveries", GERMANY, {}, [116_839_725]),
        ("deliveries", GERMANY, {"where": ["impfstoff=comirnaty"]}, [85_151_550]),
        ("deliveries", FRANCE, {}, [262_651_670]),
        ("deliveries", FRANCE, {"where": ["type_de_vaccin=Pfizer Pédiatrique"]}, [12_030_000]),
        ("deliveries", CANADA, {}, [96_706_824]),
        ("deliveries", CANADA, {"column": ["cumulative_dvaccine"]}, [96_706_824]),
        ("deliveries", CANADA, {"where": ["province=Ontario"]}, [36_407_291]),
        ("doses", "uploads/uk_owid_United_Kingdom.csv", {}, [45_351_719, 33_726_362]),
        ("doses", "uploads/de_impfquotenmonitoring-2021-07-05.xlsx", {}, [46_970_794, 30_358_382]),
        ("admissions", "uploads/en_ukhsa_admissions.csv", {}, [526_039]),
        ("deaths", "cases_deaths_5_countries.csv", {"where": ["country=Brazil"]}, [556_370]),
        ("deaths", "cases_deaths_5_countries.csv", {"where": ["country=Portugal"]}, [17_361]),
    ],
)
def test_totals(reference_dir, kind, name, options, totals):
    reading = read(kind, (reference_dir / name).read_bytes(), **options)
    assert list(reading.totals.values()) == totals


def test_dates_and_blanks(reference_dir):
    deliveries = list(series("deliveries", (reference_dir / FRANCE).read_bytes()))
    assert (deliveries[0], deliveries[-1]) == ("2020-12-27", "2023-04-02")
    content = (reference_dir / "uploads/en_ukhsa_admissions.csv").read_bytes()
    admissions = series("admissions", content)
    assert admissions["2021-01-12"] == 4134
    assert "2021-12-20" not in admissions


@pytest.mark.parametrize("kind", ["doses", "deliveries"])
def test_a_snapshot_is_refused(reference_dir, kind):
    content = (reference_dir / "uploads/en_nhs_monthly_vaccinations_2021-01-14.xlsx").read_bytes()
    with pytest.raises(InputError, match="not a time series"):
        read(kind, content)
