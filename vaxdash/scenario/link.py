"""A whole scenario as the text after the # of a URL: `v2.` and base64url of CRC-32 + deflate."""

import base64
import json
import re
import zlib
from pathlib import Path

from vaxdash.errors import InputError
from vaxdash.scenario.scenario import Scenario
from vaxdash.text.language import _

LINK_VERSION = 2
# Firefox opens no URL over 1 MiB.
MOST_LINK_LETTERS = 1_000_000
MOST_UNPACKED_BYTES = 4_000_000

_CHECKSUM_BYTES = 4
_NO_HEADER = -zlib.MAX_WBITS
# Text that deflate may quote from, which makes a usual link ten times shorter. It is part of the
# format and supplies no defaults: editing it would break every link that was ever shared.
_PHRASES = {
    version: Path(__file__).with_name(f"link_phrases_v{version}.txt").read_bytes().strip()
    for version in range(1, LINK_VERSION + 1)
}


def pack_link(scenario: Scenario) -> str:
    document = scenario.model_dump(mode="json")
    content = json.dumps(document, separators=(",", ":")).encode()
    link = pack_bytes(content)
    if len(content) > MOST_UNPACKED_BYTES or len(link) > MOST_LINK_LETTERS:
        raise _too_large()
    return link


def pack_bytes(content: bytes) -> str:
    packer = zlib.compressobj(wbits=_NO_HEADER, zdict=_PHRASES[LINK_VERSION])
    packed = _checksum(content) + packer.compress(content) + packer.flush()
    return f"v{LINK_VERSION}.{base64.urlsafe_b64encode(packed).decode().rstrip('=')}"


def unpack_link(link: str) -> bytes:
    """Return the scenario's JSON as it was packed. Raises `InputError` for anything else."""
    if len(link) > MOST_LINK_LETTERS:
        raise _too_large()
    version = re.match(r"v([0-9]{1,6})\.", link)
    if version and int(version[1]) > LINK_VERSION:
        raise InputError(_("This link was made by a newer vaxdash. Upgrade to open it."))
    parts = re.fullmatch(r"v([1-9][0-9]{0,5})\.([A-Za-z0-9_-]+)", link)
    if not parts:
        raise _damaged()
    unpacker = zlib.decompressobj(wbits=_NO_HEADER, zdict=_PHRASES[int(parts[1])])
    try:
        packed = base64.urlsafe_b64decode(parts[2] + "==")
        content = unpacker.decompress(packed[_CHECKSUM_BYTES:], MOST_UNPACKED_BYTES + 1)
    except (ValueError, zlib.error):
        raise _damaged() from None
    if len(content) > MOST_UNPACKED_BYTES:
        raise _too_large()
    if not unpacker.eof or unpacker.unused_data or packed[:_CHECKSUM_BYTES] != _checksum(content):
        raise _damaged()
    return content


def _checksum(content: bytes) -> bytes:
    return zlib.crc32(content).to_bytes(_CHECKSUM_BYTES)


def _damaged() -> InputError:
    return InputError(
        _("This link is cut off or damaged. Ask for the whole link, or for the scenario's file.")
    )


def _too_large() -> InputError:
    return InputError(_("This scenario is too large for a link. Use fewer rows of data."))
