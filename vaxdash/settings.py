"""Settings come from VAXDASH_* variables. Operators read these messages, so they are in English."""

import difflib
import os
import re
from collections.abc import Mapping
from functools import cache
from pathlib import Path
from typing import Any, Self

from pydantic import (
    BaseModel,
    ConfigDict,
    Field,
    FilePath,
    IPvAnyNetwork,
    SecretStr,
    ValidationError,
    field_validator,
    model_validator,
)

from vaxdash.errors import VaxdashError

PREFIX = "VAXDASH_"


class SettingsError(VaxdashError):
    """A setting is wrong, and nothing should start."""


def _user_cache_folder() -> Path:
    return Path(os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")) / "vaxdash"


class Settings(BaseModel):
    """Each field is read from PREFIX plus its name in capitals."""

    model_config = ConfigDict(frozen=True)

    workers: int = Field(default=4, ge=1, le=64)
    max_jobs: int = Field(default=2, ge=1, le=64)
    time_limit_seconds: int = Field(default=300, ge=1, le=86_400)
    cache_dir: Path = Field(default_factory=_user_cache_folder)
    cache_size_mb: int = Field(default=256, ge=0, le=1_000_000)
    sub_path: str = "/"  # always begins and ends with a slash
    trusted_proxy: tuple[IPvAnyNetwork, ...] = ()
    organisation: str = Field(default="", max_length=80)
    default_scenario: FilePath | None = None
    password: SecretStr | None = None
    password_file: FilePath | None = None

    @field_validator("cache_dir")
    @classmethod
    def _is_no_file(cls, folder: Path) -> Path:
        if os.path.isfile(folder):
            raise ValueError("this is a file; give a folder")
        return Path(os.path.abspath(os.path.expanduser(folder)))

    @field_validator("sub_path")
    @classmethod
    def _between_slashes(cls, path: str) -> str:
        inner = path.strip("/")
        if not inner:
            return "/"
        if not all(re.fullmatch(r"[\w~-][\w.~-]*", part, re.ASCII) for part in inner.split("/")):
            raise ValueError("give a path such as /vaxdash, of letters, digits and . _ ~ -")
        return f"/{inner}/"

    @field_validator("trusted_proxy", mode="before")
    @classmethod
    def _split_at_commas(cls, networks: Any) -> Any:
        if isinstance(networks, str):
            return [network.strip() for network in networks.split(",")]
        return networks

    @model_validator(mode="after")
    def _has_a_usable_password(self) -> Self:
        if self.password is not None and self.password_file is not None:
            raise ValueError(f"Set {PREFIX}PASSWORD or {PREFIX}PASSWORD_FILE, not both")
        if self.read_password() == "":
            name = "PASSWORD_FILE" if self.password_file else "PASSWORD"
            raise ValueError(f"{PREFIX}{name}: the password is empty; give one, or unset this")
        return self

    def read_password(self) -> str | None:
        if self.password_file is None:
            return None if self.password is None else self.password.get_secret_value()
        try:
            return self.password_file.read_text(encoding="utf-8-sig").rstrip("\r\n")
        except (OSError, UnicodeError) as error:
            raise ValueError(f"{PREFIX}PASSWORD_FILE: cannot be read as UTF-8 text") from error


def read_settings(environment: Mapping[str, str]) -> Settings:
    values = {}
    for variable, value in environment.items():
        if not variable.startswith(PREFIX):
            continue
        name = variable.removeprefix(PREFIX).lower()
        if name in Settings.model_fields:
            # Empty means unset, but a password lost on the way must not open the server.
            if value or name.startswith("password"):
                values[name] = value
        # Only near misses are refused: Kubernetes sets VAXDASH_PORT and the like by itself.
        elif meant := difflib.get_close_matches(name, Settings.model_fields, 1, 0.75):
            raise SettingsError(
                f"{variable} is not a setting. Did you mean {PREFIX}{meant[0].upper()}?"
            )
    try:
        return Settings.model_validate(values)
    except ValidationError as error:
        problem = error.errors()[0]
        reason = problem["msg"].removeprefix("Value error, ")
        if problem["loc"]:
            name = str(problem["loc"][0])
            reason = f"{PREFIX}{name.upper()}={values[name]!r}: {reason}"
        raise SettingsError(f"{reason}.") from None


@cache
def settings() -> Settings:
    """Return this process's settings, which are read once."""
    return read_settings(os.environ)
