"""The optional password: HTTP Basic, with any user name, so that any instance can check it.

After a few wrong attempts, an address must wait its turn to have a password checked, right or
wrong: an answer given early would tell a guesser which it was. Whoever has been right before gets
turns of their own, so that a stranger at the same address cannot use them up. A cookie marks such
a browser (OWASP's "device cookie"); a script is known by its address and user name.
"""

import hashlib
import hmac
import math
import mmap
import secrets
import threading
import time
from contextlib import suppress
from ipaddress import IPv6Address, IPv6Network

from flask import Flask, Response, after_this_request, request
from werkzeug.datastructures import WWWAuthenticate
from werkzeug.exceptions import TooManyRequests, Unauthorized

from vaxdash.text.language import _

FREE_ATTEMPTS = 10
SECONDS_PER_ATTEMPT = 1.0
LONGEST_WAIT_SECONDS = 4.0
MAX_WAITING_ATTEMPTS = 2  # in each worker, since each holds a thread
COOKIE = "vaxdash-browser"
COOKIE_SECONDS = 365 * 24 * 3600
_SLOTS = 2**16


class Attempts:
    """In memory of a fixed size, which workers forked afterwards share.

    No lock is taken, because a killed worker would keep it. A race can only give an attempt away.
    """

    def __init__(self) -> None:
        self._salt = secrets.token_bytes(16)  # so that nobody can aim at another's slot
        self._paid_off_at = memoryview(mmap.mmap(-1, 8 * _SLOTS)).cast("d")
        self._trusted = memoryview(mmap.mmap(-1, 8 * _SLOTS)).cast("Q")

    def _number(self, who: str) -> int:
        return int.from_bytes(hashlib.blake2b(who.encode(), digest_size=8, key=self._salt).digest())

    def wait_seconds(self, who: str) -> float:
        owed_seconds = self._paid_off_at[self._number(who) % _SLOTS] - time.monotonic()
        return max(owed_seconds - (FREE_ATTEMPTS - 1) * SECONDS_PER_ATTEMPT, 0.0)

    def charge(self, who: str) -> None:
        slot = self._number(who) % _SLOTS
        since = max(self._paid_off_at[slot], time.monotonic())
        self._paid_off_at[slot] = since + SECONDS_PER_ATTEMPT

    def trust(self, who: str) -> None:
        self._trusted[self._number(who) % _SLOTS] = self._number(who)

    def trusts(self, who: str) -> bool:
        return self._trusted[self._number(who) % _SLOTS] == self._number(who)


def _address() -> str:
    """One IPv6 subscriber holds a whole /64."""
    with suppress(ValueError):
        address = IPv6Address(request.remote_addr)
        return str(address.ipv4_mapped or IPv6Network((int(address), 64), strict=False))
    return request.remote_addr or ""


def _unauthorized() -> Unauthorized:
    return Unauthorized(
        _("Enter the password. Any user name will do."),
        www_authenticate=WWWAuthenticate("basic", {"realm": "vaxdash", "charset": "UTF-8"}),
    )


def require_password(server: Flask, password: str, sub_path: str) -> None:
    attempts, seats = Attempts(), threading.Semaphore(MAX_WAITING_ATTEMPTS)

    def signed(browser: str) -> str:
        return f"{browser}.{hmac.new(password.encode(), browser.encode(), 'sha256').hexdigest()}"

    def known_browser() -> str | None:
        cookie = request.cookies.get(COOKIE, "")
        is_ours = hmac.compare_digest(cookie.encode(), signed(cookie.partition(".")[0]).encode())
        return cookie if is_ours else None

    def mark_browser(response: Response) -> Response:
        response.set_cookie(
            COOKIE,
            signed(secrets.token_hex(16)),
            max_age=COOKIE_SECONDS,
            path=sub_path,
            secure=request.is_secure,
            httponly=True,
            samesite="Lax",
        )
        return response

    def wait_for_turn(who: str, seconds: float) -> None:
        if seconds > LONGEST_WAIT_SECONDS or not seats.acquire(blocking=False):
            message = _("Too many wrong passwords. Try again in a few seconds.")
            raise TooManyRequests(message, retry_after=math.ceil(seconds))
        attempts.charge(who)
        time.sleep(seconds)
        seats.release()

    @server.before_request
    def check_password() -> None:
        if request.endpoint == "healthz":
            return
        if (given := request.authorization) is None:
            raise _unauthorized()
        browser, user = known_browser(), f"{_address()} {given.username or ''}"
        who = browser or (user if attempts.trusts(user) else _address())
        if seconds := attempts.wait_seconds(who):
            wait_for_turn(who, seconds)
        if not hmac.compare_digest((given.password or "").encode(), password.encode()):
            if not seconds:
                attempts.charge(who)
            raise _unauthorized()
        attempts.trust(user)
        if browser is None:
            after_this_request(mark_browser)
