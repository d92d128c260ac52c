"""Users may see these errors, whose messages are already translated."""


class VaxdashError(Exception):
    """This failure can be explained to the user, without a traceback."""


class InputError(VaxdashError, ValueError):
    """The input is wrong. `field` is its dotted path in the scenario, if one field is to blame."""

    def __init__(self, message: str, field: str | None = None) -> None:
        super().__init__(f"{field}: {message}" if field else message)
        self.message = message
        self.field = field


class SolverError(VaxdashError):
    """The input was sound, but a solver failed or ran out of time."""
