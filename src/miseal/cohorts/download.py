"""Downloading from servers that are busy, limit their callers or drop a connection."""

import http.client
import logging
import time
import urllib.error
import urllib.parse
import urllib.request
from http import HTTPStatus

TIMEOUT_SECONDS = 30
MAX_FILE_BYTES = 100_000_000
BACKOFF_SECONDS = (2, 4, 8, 16, 32, 64)
"""The waits before each further attempt, where the server does not name one."""
MAX_WAIT_SECONDS = 600
"""If a server asks for a longer wait than this, the user is told when to come back."""
_TEMPORARY = {
    HTTPStatus.REQUEST_TIMEOUT,
    HTTPStatus.TOO_MANY_REQUESTS,
    HTTPStatus.INTERNAL_SERVER_ERROR,
    HTTPStatus.BAD_GATEWAY,
    HTTPStatus.SERVICE_UNAVAILABLE,
    HTTPStatus.GATEWAY_TIMEOUT,
}

logger = logging.getLogger(__name__)


class DownloadError(Exception):
    """Its message is a clause that says why an address gave nothing."""


class Downloader:
    """Downloads files one by one, and asks a host no more once it has given up on it."""

    def __init__(self) -> None:
        self._has_answered: set[str] = set()
        self._given_up: dict[str, str] = {}

    def get(self, address: str) -> bytes:
        """The content at the address. A failure that may pass is waited out and tried again."""
        host = urllib.parse.urlsplit(address).netloc
        backoffs = iter(BACKOFF_SECONDS)
        while host not in self._given_up:
            asked_wait = None
            try:
                return self._get_once(address, host)
            except urllib.error.HTTPError as error:
                error.close()
                self._has_answered.add(host)
                asked_wait = _retry_after(error)
                # GitHub also announces its rate limit as a 403 with Retry-After.
                if error.code not in _TEMPORARY and asked_wait is None:
                    raise DownloadError(f"{address} answers {error.code}") from None
                problem = f"{host} answers {error.code} ({error.reason})"
            except (OSError, http.client.HTTPException, ValueError) as error:
                cause = getattr(error, "reason", error)
                if not host:
                    raise DownloadError(f"{address} cannot be read ({cause})") from None
                # A URLError is a failure to connect. Waiting does not help one who is offline.
                is_offline = isinstance(error, urllib.error.URLError | ValueError)
                if is_offline and host not in self._has_answered:
                    self._given_up[host] = f"{host} cannot be reached ({cause}; are you offline?)"
                    break
                problem = f"the connection to {host} failed ({cause})"
            self._wait_or_give_up(host, problem, asked_wait, next(backoffs, None))
        raise DownloadError(self._given_up[host])

    def _get_once(self, address: str, host: str) -> bytes:
        with urllib.request.urlopen(address, timeout=TIMEOUT_SECONDS) as response:
            self._has_answered.add(host)
            content = bytes(response.read(MAX_FILE_BYTES))
            if getattr(response, "length", None) and len(content) < MAX_FILE_BYTES:
                raise ConnectionError("the file broke off")
            return content

    def _wait_or_give_up(
        self, host: str, problem: str, asked_wait: float | None, backoff: float | None
    ) -> None:
        if asked_wait is not None and asked_wait > MAX_WAIT_SECONDS:
            self._given_up[host] = f"{problem} and asks us to wait {asked_wait / 60:.0f} minutes"
        elif backoff is None:
            self._given_up[host] = f"{problem}, on each of {len(BACKOFF_SECONDS) + 1} attempts"
        else:
            wait = max(backoff, asked_wait or 0)
            logger.warning("Trying again in %.0f s, since %s.", wait, problem)
            time.sleep(wait)


def _retry_after(error: urllib.error.HTTPError) -> float | None:
    """The wait in seconds that the header Retry-After asks for, as a number or as a date."""
    from urllib3.exceptions import InvalidHeader
    from urllib3.util import Retry

    try:
        return Retry().parse_retry_after(error.headers.get("Retry-After", ""))
    except (InvalidHeader, OverflowError, ValueError):
        return None
