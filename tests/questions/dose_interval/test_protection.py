"""Each option of the vaccine's protection, against a reference that follows daily cohorts."""

import pytest

import vaxdash
from tests.questions.dose_interval.cohorts import cohort_deaths
from tests.questions.dose_interval.scenarios import EVERY_OPTION, date, scenario
from vaxdash.calibration.fitted import model_of
from vaxdash.questions.dose_interval.analysis.what_if import with_other_protection

ONE_DOSE = {"infection": 0.2, "symptoms": 0.5, "admission": 0.8, "death": 0.85}
OPTIONS = {
    "first delay": {"first_dose_delay_days": 21},
    "second delay": {"second_dose_delay_days": 14},
    "delay past the second dose": {"first_dose_delay_days": 42},
    "first wanes": {"first_dose_wanes": True, "first_dose_waning_days": 60},
    "second wanes": {"second_dose_wanes": True, "second_dose_waning_days": 90},
    "interval matters": {"short_interval_share": 0.5},
    "by outcome": {"first_dose_efficacy": ONE_DOSE},
    "older people": {"older_efficacy_share": 0.7},
    "onward spread": {"first_dose_transmission_cut": 0.4, "second_dose_transmission_cut": 0.6},
    "every option": EVERY_OPTION,
}


def deaths_and_reference(inputs):
    result = vaxdash.run(inputs)
    reference = cohort_deaths(inputs, result.daily.first_doses, result.daily.second_doses)
    print(f"difference: {result.deaths / reference - 1:.4%}")
    return result.deaths, reference


@pytest.mark.parametrize("interval_days", [28, 70])
@pytest.mark.parametrize("option", OPTIONS)
def test_option_matches_daily_cohorts(option, interval_days):
    common = {"epidemic": {"rt": 1.4}, "schedule": {"interval_days": interval_days}}
    deaths, reference = deaths_and_reference(scenario(protection=OPTIONS[option], **common))
    assert deaths == pytest.approx(reference, rel=5e-3)
    # Some options move deaths by less than that, so the option's own effect must match too.
    without, reference_without = deaths_and_reference(scenario(**common))
    assert deaths - without == pytest.approx(reference - reference_without, rel=0.05)


def test_priority_willingness_and_a_reopening_match_daily_cohorts():
    inputs = scenario(
        epidemic={"rt_changes": [{"date": date(50), "rt": 1.7}]},
        campaign={
            "priority": "20-59,60+,0-19",
            "willing_share": [1, 0.3, 0.8],
            "eligible_share": [0.4, 1, 1],
        },
    )
    deaths, reference = deaths_and_reference(inputs)
    assert deaths == pytest.approx(reference, rel=5e-3)


def test_field_evidence_gives_voyseys_ratio():
    inputs = scenario(protection={"preset": "field-evidence"})
    assert [
        0.813 * model_of(inputs).vaccine.wait_share(days) for days in (21, 42, 84, 120)
    ] == pytest.approx([0.551, 0.551, 0.813, 0.813])


def test_no_evidence_is_invented_for_a_custom_vaccine():
    inputs = scenario(vaccine={"preset": "custom"})
    other = with_other_protection(inputs)
    assert other.vaccine == inputs.vaccine and not other.protection.first_dose_by_outcome


def test_field_evidence_turns_coronavac_against_the_longest_interval():
    inputs = scenario(vaccine={"preset": "CoronaVac"})
    assert 21 not in vaxdash.compare(inputs).equally_good_days
    shortest, *_between, longest = vaxdash.compare(with_other_protection(inputs)).intervals
    assert longest.deaths > 1.02 * shortest.deaths


@pytest.mark.parametrize(
    ("efficacy", "named"),
    [
        ({"infection": 0.95, "symptoms": 0.1, "admission": 0.9}, ("infection", "symptoms")),
        ({"admission": 0.95, "death": 0.5}, ("admission", "death")),
        ({"symptoms": 0.99, "admission": 0.6}, ("symptoms", "admission")),
        ({"infection": 1, "symptoms": 1}, ("infection", "admission")),
    ],
)
def test_impossible_efficacies_are_refused_by_name(efficacy, named):
    with pytest.raises(vaxdash.InputError, match="against {}.* against {}".format(*named)):
        vaxdash.run(scenario(vaccine={"preset": "custom", "efficacy": efficacy}))
