"""What the browser may ask of a callback. Anything else is refused before it is acted on."""

from typing import Annotated, Any, Literal

from pydantic import BaseModel, ConfigDict, Field

from vaxdash.scenario.fields import Name

MOST_PINS = 4
MOST_FILE_BYTES = 4_000_000

Short = Annotated[str, Field(max_length=200)]


class Message(BaseModel):
    model_config = ConfigDict(extra="forbid")


class Edit(Message):
    """An edit is one action of the user: text typed into the box at `path`, or JSON values."""

    path: Short
    typed: str | None = None
    language: Short = ""  # in which it was typed, since 1,500 is another number in French
    changes: Annotated[dict[Short, Any], Field(max_length=50)] = {}


class Pin(Message):
    name: Name
    link: str


class RunningJob(Message):
    command: Short
    link: str


class BriefingTexts(Message):
    title: str = ""
    note: str = ""
    address: str = ""  # of the page, which only the browser knows for certain


class Request(Message):
    serial: int = 0  # comes back in the reply, so that the browser can drop an outdated one
    page: Short = ""
    language: Short = ""
    link: str = ""


class ChoicesRequest(Request):
    """This asks for the rest of a search's list."""

    path: Short


class ViewRequest(Request):
    """This asks for one view of a page: "answer", "followup", "briefing", or a tab by its name."""

    view: Short = "answer"
    pins: Annotated[list[Pin], Field(max_length=MOST_PINS)] = []
    briefing: BriefingTexts = BriefingTexts()
    job: RunningJob | None = None  # the one that this view was waiting for
    cancel: bool = False


class AnswerRequest(ViewRequest):
    edits: Annotated[list[Edit], Field(max_length=30)] = []
    controls: Annotated[list[Short], Field(max_length=300)] = []  # those on screen
    guide_link: str | None = None  # while the guided start is open, the link that it opened on


class FileRequest(ViewRequest):
    kind: Literal["table", "csv", "picture", "workbook", "save", "load"]
    name: Short = ""  # of a chart or table in the view
    content: str = ""  # a scenario file, in base64
