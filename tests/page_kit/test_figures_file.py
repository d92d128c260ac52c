"""A disease's or a vaccine's figures, from a short table."""

import pytest

from vaxdash.errors import InputError
from vaxdash.loading.load import load_scenario
from vaxdash.page_kit.figures_file import FigureOptions, figures_dialog
from vaxdash.page_kit.uploads.dialog import Uploaded
from vaxdash.tables import FileQuestion
from vaxdash.text.language import LANGUAGES, use_language

CHOLERA = load_scenario({"version": 2, "disease": {"preset": "cholera"}})
DIALOG = figures_dialog("test", "Test", ["disease.latent_days", "place.admitted_share"])


def read(content, **options):
    content = content.encode() if isinstance(content, str) else content
    return DIALOG.read(Uploaded(content, "figures.csv", FigureOptions(**options)), CHOLERA)


@pytest.mark.parametrize("language", LANGUAGES)
def test_the_template_changes_only_what_was_changed_in_it_whatever_its_language(language):
    with use_language(language):
        template = DIALOG.template(CHOLERA)
    assert read(template).edits == {}
    assert read(template.replace(b"4\r", b"75\r")).edits == {"disease.latent_days": 1.75}


def test_a_row_that_is_not_used_is_listed():
    outcome = read("Our figures\n\nTime to illness;2,5\nInfections admitted to hospital;7 %\nR0;2")
    assert outcome.edits == {"disease.latent_days": 2.5, "place.admitted_share": 0.07}
    assert outcome.left_out == ["“R0” is not one of the template's figures."]


@pytest.mark.parametrize(
    ("content", "said"),
    [
        ("Time to illness,90", "latent_days.*from 0.5 to 60"),
        ("Time to illness,soon", "“soon” is not a number"),
        ("Time to illness,2\nTime to illness,3", "given twice"),
        ("Time to illness,2,5", "more than one number"),
        ("Date,Cases\n2021-03-01,5", "No figure was found"),
    ],
)
def test_a_bad_file_is_refused_with_its_cause(content, said):
    with pytest.raises(InputError, match=said):
        read(content)


def test_an_ambiguous_number_is_asked_about():
    with pytest.raises(FileQuestion, match="decimal mark"):
        read("Figure;Value\nTime to illness;1,125")


def test_a_fraction_where_a_percentage_belongs_is_asked_about():
    content = "Value,Figure\n0.07,Infections admitted to hospital"
    with pytest.raises(FileQuestion) as question:
        read(content)
    assert question.value.choices == {"share": "7%", "percent": "0.07%"}
    assert read(content, up_to_one="share").edits == {"place.admitted_share": 0.07}
    assert read(content, up_to_one="percent").edits == {"place.admitted_share": 0.0007}
