import re

import pytest

from tests.web.running import ROOT
from vaxdash.settings import PREFIX, Settings, SettingsError, read_settings


@pytest.mark.parametrize(
    ("variable", "value"),
    [
        ("WORKERS", "0"),
        ("WORKERS", "many"),
        ("MAX_JOBS", "1.5"),
        ("CACHE_SIZE_MB", "1GB"),
        ("CACHE_DIR", __file__),
        ("SUB_PATH", "https://ministry.example/vaxdash"),
        ("SUB_PATH", "/a/../b"),
        ("TRUSTED_PROXY", "yes"),
        ("ORGANISATION", "x" * 81),
        ("DEFAULT_SCENARIO", "missing.json"),
        ("PASSWORD", ""),
        ("PASSWORD_FILE", ""),
        ("PASSWORD_FILE", "missing.txt"),
    ],
)
def test_a_wrong_value_is_named(variable, value):
    with pytest.raises(SettingsError, match=f"^{PREFIX}{variable}[=:]"):
        read_settings({PREFIX + variable: value})


def test_a_misspelt_password_does_not_leave_the_server_open():
    with pytest.raises(SettingsError, match="Did you mean VAXDASH_PASSWORD") as refusal:
        read_settings({"VAXDASH_PASWORD": "hunter2"})
    assert "hunter2" not in str(refusal.value)


def test_empty_values_and_those_that_kubernetes_adds_change_nothing():
    others = ("PORT", "SERVICE_HOST", "SERVICE_PORT", "PORT_8050_TCP_ADDR", "REFERENCE_DIR")
    environment = {PREFIX + name: "1" for name in others} | {"VAXDASH_WORKERS": ""}
    assert read_settings(environment) == Settings()


@pytest.mark.parametrize("written", ["tools/vax", "/tools/vax", "/tools/vax/"])
def test_slashes_around_the_sub_path_are_optional(written):
    assert read_settings({"VAXDASH_SUB_PATH": written}).sub_path == "/tools/vax/"


def test_password_file_is_read_as_editors_save_it(tmp_path):
    path = tmp_path / "secret"
    path.write_bytes("\ufeffsenha ç\r\n".encode())
    environment = {"VAXDASH_PASSWORD_FILE": str(path)}
    assert read_settings(environment).read_password() == "senha ç"
    with pytest.raises(SettingsError, match="not both"):
        read_settings(environment | {"VAXDASH_PASSWORD": "other"})


def test_the_manual_lists_every_setting():
    listed = re.findall(r"^\| `VAXDASH_(\w+)`", (ROOT / "docs/deployment.md").read_text(), re.M)
    assert listed == [name.upper() for name in Settings.model_fields]
