"""A client for SpinQ's NMR devices, over either protocol. It has run only against stand-ins."""

import time
from collections.abc import Callable, Iterator
from contextlib import suppress
from typing import Any

from vqtsp.devices import patience
from vqtsp.devices.patience import Patience
from vqtsp.devices.source import Job, Note, Origin, SerialSource
from vqtsp.devices.spinq import protocol
from vqtsp.devices.spinq.protocol import CREDENTIALS, LINK_FAILURES, News, Wire, scrubbed
from vqtsp.errors import BadReading, DeviceError, InputError
from vqtsp.settings.nmr import Link

ANSWER_SECONDS = 20.0  # for a login or a receipt, which need no measurement
QUIET_QUEUE_SECONDS = 5.0  # a job that starts sooner than this is not said to be waiting
REAL_DEVICE = Origin(origin="device", source="device")
STAND_IN = Origin(origin="emulator", source="stand-in")


class _Silence(Exception):
    """An answer did not come in time. The device may have lost the job, or the link may be down."""


class DeviceClient(SerialSource):
    """A source that sends each job to a device, and waits out a lost link or a busy device."""

    def __init__(self, link: Link, note: Note, dial: Callable[[Link, float], Wire]) -> None:
        self.link, self.attempts, self._note, self._dial = link, link.attempts, note, dial
        self._answer_seconds = min(ANSWER_SECONDS, link.timeout)
        self._wire: Wire | None = None
        self._origin: Origin | None = None  # known once a run is under way
        self._heartbeat_due = float("inf")
        self._latest: dict[str, News] = {}  # about each task, since this job was first sent

    def open(self, recorded: Origin | None) -> Origin:
        if missing := set(CREDENTIALS) - set(protocol.credentials()):
            names = " and ".join(sorted(CREDENTIALS[field] for field in missing))
            raise InputError(f"set {names} in the environment to log in to the device")
        self._connect(Patience(self.link.patience, self._note))
        assert self._origin
        return self._origin

    def measure(self, job: Job, attempt: int) -> Any:
        if attempt:
            time.sleep(patience.FIRST_PAUSE_SECONDS)
        waiting = Patience(self.link.patience, self._note)
        sent: list[str] = []  # a job outlives a dropped link, so any copy's result will do
        self._latest.clear()
        while True:
            self._connect(waiting)
            try:
                return self._carry_out(job, sent, waiting)
            except _Silence as silence:
                self.close()
                if not self._connect(waiting):  # the link is sound, so the device lost the job
                    raise BadReading(str(silence)) from None
            except LINK_FAILURES as error:
                self.close()
                waiting.pause(f"the link to the device failed ({scrubbed(error)})")

    def close(self) -> None:
        """Log out, if the link still allows it, and hang up."""
        wire, self._wire, self._heartbeat_due = self._wire, None, float("inf")
        if wire:
            with suppress(*LINK_FAILURES):
                wire.log_out()
            wire.connection.close()

    def _connect(self, waiting: Patience) -> bool:
        """Log in, unless that is done. Say whether the device could not be reached at first."""
        was_down = False
        while not self._wire:
            try:
                refused = self._log_in()
            except (*LINK_FAILURES, _Silence) as error:
                self.close()
                was_down, trouble = True, f"cannot reach {self.link.address}: {scrubbed(error)}"
                if not self._origin:
                    raise DeviceError(f"{trouble}. Check the address") from None
                waiting.pause(f"we {trouble}")
                continue
            if refused:
                self.close()
                trouble = f"the device refused the login ({scrubbed(refused.refusal)})"
                if not self._origin and not refused.may_pass:
                    raise DeviceError(f"{trouble}. Check {' and '.join(CREDENTIALS.values())}")
                waiting.pause(trouble)
        return was_down

    def _log_in(self) -> News | None:
        """Try once, and give the device's reply if it is a refusal."""
        self._wire = self._dial(self.link, self._answer_seconds)
        self._wire.log_in()
        reply = next((n for n in self._listen(self._answer_seconds) if n.kind == "login"), None)
        if not reply:
            raise _Silence(f"no answer to the login came in {self._answer_seconds:.3g} s")
        if reply.refusal:
            return reply
        self._heartbeat_due = 0
        is_stand_in = str(reply.content).startswith(protocol.STAND_IN_SESSION)
        origin = STAND_IN if is_stand_in else REAL_DEVICE
        if self._origin not in (None, origin):
            raise DeviceError(f"{self.link.address} is no longer the same kind of source")
        self._origin = origin
        return None

    def _carry_out(self, job: Job, sent: list[str], waiting: Patience) -> Any:
        """Send the job until it is taken, and follow it through the queue to its result."""

        def has_news() -> bool:
            return bool(self._result(sent)) or sent[-1] in self._latest

        def has_ended() -> bool:
            return bool(self._result(sent)) or self._latest[sent[-1]].kind == "failed"

        while not self._result(sent) and (refusal := self._submit(job, sent)):
            trouble = f"the device does not take the job ({scrubbed(refusal)})"
            waiting.pause(trouble, lambda seconds: list(self._listen(seconds)))
        while not self._until(has_news, min(QUIET_QUEUE_SECONDS, self.link.timeout)):
            waiting.check("the job is in the device's queue")
        if not self._until(has_ended, self.link.timeout):
            raise _Silence(f"no result came within {self.link.timeout:.3g} s of the job's start")
        if result := self._result(sent):
            return result.content
        raise BadReading("the device reports that the job failed")

    def _submit(self, job: Job, sent: list[str]) -> str:
        """Send the job once, add the device's name for it to `sent`, and give any refusal."""
        assert self._wire
        request, task = self._wire.submit(job)
        sent.append(task)
        for news in self._listen(self._answer_seconds):
            if news.kind == "receipt" and news.request in (request, None):
                if news.task and not news.refusal:
                    sent[-1] = news.task
                return news.refusal
            if task in self._latest or self._result(sent):  # news may overtake the receipt
                return ""
        raise _Silence(f"no receipt came in {self._answer_seconds:.3g} s")

    def _result(self, sent: list[str]) -> News | None:
        heard = (self._latest[task] for task in sent if task in self._latest)
        return next((news for news in heard if news.kind == "finished"), None)

    def _until(self, condition: Callable[[], bool], seconds: float) -> bool:
        return condition() or any(condition() for _ in self._listen(seconds))

    def _listen(self, seconds: float) -> Iterator[News]:
        """Yield what the device says for so long, with the heartbeat kept up."""
        assert self._wire
        deadline = time.monotonic() + seconds
        while (now := time.monotonic()) < deadline:
            if now >= self._heartbeat_due:
                self._wire.heartbeat()
                self._heartbeat_due = now + self._wire.heartbeat_seconds
            try:
                news = self._wire.receive(min(self._heartbeat_due, deadline) - now)
            except TimeoutError:
                continue
            if news:
                if news.kind == "started":  # which may be overtaken by the job's end
                    self._latest.setdefault(news.task, news)
                elif news.kind in ("finished", "failed") and not self._result([news.task]):
                    self._latest[news.task] = news
                yield news
