"""A client for SpinQ's NMR devices, over either protocol. It has run only against stand-ins."""

import time
from collections.abc import Callable, Iterator
from contextlib import suppress
from typing import Any

from vqtsp.devices import patience
from vqtsp.devices.patience import Patience
from vqtsp.devices.source import REAL_DEVICE, Job, Note, Origin
from vqtsp.devices.spinq import protocol
from vqtsp.devices.spinq.protocol import News, Wire, scrubbed
from vqtsp.errors import BadReading, DeviceError, InputError
from vqtsp.settings.nmr import Link

ANSWER_SECONDS = 20.0  # for a login or a receipt, which need no measurement
QUIET_QUEUE_SECONDS = 5.0  # a job that starts sooner than this is not said to be waiting


class _NotReady(Exception):
    """The device says no for now."""


class _WrongLogin(Exception):
    """The device does not take the account and password."""


class _Silence(Exception):
    """An answer did not come in time. The device may have lost the job, or the link may be down."""


class DeviceClient:
    """A source that sends each job to a device, and waits out a lost link or a busy device."""

    preset: Origin | None = None

    def __init__(self, link: Link, note: Note, dial: Callable[[Link, float], Wire]) -> None:
        self.link, self.attempts, self._note, self._dial = link, link.attempts, note, dial
        self._answer_seconds = min(ANSWER_SECONDS, link.timeout)
        self._wire: Wire | None = None
        self._origin: Origin | None = None  # known once a run is under way
        self._heartbeat_due = float("inf")
        self._latest: dict[str, News] = {}  # about each task, since this job was first sent

    def open(self, recorded: Origin | None) -> Origin:
        if missing := set(protocol.CREDENTIALS) - set(protocol.credentials()):
            names = " and ".join(sorted(protocol.CREDENTIALS[field] for field in missing))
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
            except OSError as error:
                self.close()
                waiting.pause(f"the link to the device failed ({scrubbed(error)})")

    def close(self) -> None:
        """Log out, if the link still allows it, and hang up."""
        wire, self._wire, self._heartbeat_due = self._wire, None, float("inf")
        if wire:
            with suppress(OSError):
                wire.log_out()
            wire.close()

    def _connect(self, waiting: Patience) -> bool:
        """Log in, unless that is done. Say whether the device could not be reached at first."""
        was_down = False
        while not self._wire:
            try:
                self._log_in()
            except (OSError, _Silence, _WrongLogin, _NotReady) as error:
                self.close()
                if isinstance(error, OSError | _Silence):
                    was_down, trouble = True, f"cannot reach {self.link.address}: {scrubbed(error)}"
                else:
                    trouble = f"the device refused the login ({error})"
                if not self._origin and not isinstance(error, _NotReady):
                    names = " and ".join(protocol.CREDENTIALS.values())
                    hint = "the address" if was_down else names
                    raise DeviceError(f"{trouble}. Check {hint}") from None
                waiting.pause(f"we {trouble}" if trouble.startswith("cannot") else trouble)
        return was_down

    def _log_in(self) -> None:
        self._wire = self._dial(self.link, self._answer_seconds)
        self._wire.log_in()
        reply = next((n for n in self._listen(self._answer_seconds) if n.kind == "login"), None)
        if not reply:
            raise _Silence(f"no answer to the login came in {self._answer_seconds:.3g} s")
        if reply.refusal:
            raise (_NotReady if reply.may_pass else _WrongLogin)(scrubbed(reply.refusal))
        self._heartbeat_due = 0
        is_stand_in = str(reply.content).startswith(protocol.STAND_IN_SESSION)
        origin = Origin(origin="emulator", source="stand-in") if is_stand_in else REAL_DEVICE
        if self._origin not in (None, origin):
            raise DeviceError(f"{self.link.address} is no longer the same kind of source")
        self._origin = origin

    def _carry_out(self, job: Job, sent: list[str], waiting: Patience) -> Any:
        """Send the job until it is taken, and follow it through the queue to its result."""
        while not self._result(sent):
            try:
                self._submit(job, sent)
            except _NotReady as refusal:
                trouble = f"the device does not take the job ({refusal})"
                waiting.pause(trouble, lambda seconds: list(self._listen(seconds)))
                continue
            task = sent[-1]

            def has_news(task: str = task) -> bool:
                return task in self._latest or bool(self._result(sent))

            while not self._until(has_news, min(QUIET_QUEUE_SECONDS, self.link.timeout)):
                waiting.check("the job is in the device's queue")

            def has_ended(task: str = task) -> bool:
                return bool(self._result(sent)) or self._latest[task].kind == "failed"

            if not self._until(has_ended, self.link.timeout):
                raise _Silence(
                    f"no result came within {self.link.timeout:.3g} s of the job's start"
                )
            if not self._result(sent):
                raise BadReading("the device reports that the job failed")
        (result, *_) = self._result(sent)
        return result.content

    def _submit(self, job: Job, sent: list[str]) -> None:
        """Send the job once, and add the name that the device knows it by to `sent`."""
        assert self._wire
        request, task = self._wire.submit(job)
        sent.append(task)
        for news in self._listen(self._answer_seconds):
            if news.kind == "receipt" and news.request in (request, None):
                if news.refusal:
                    raise _NotReady(scrubbed(news.refusal))
                sent[-1] = news.task or task
                return
            if task in self._latest or self._result(sent):  # news may overtake the receipt
                return
        raise _Silence(f"no receipt came in {self._answer_seconds:.3g} s")

    def _result(self, sent: list[str]) -> list[News]:
        heard = (self._latest[task] for task in sent if task in self._latest)
        return [news for news in heard if news.kind == "finished"]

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
            if news := self._wire.receive(min(self._heartbeat_due, deadline) - now):
                if news.kind == "started":  # which may be overtaken by the job's end
                    self._latest.setdefault(news.task, news)
                elif news.kind in ("finished", "failed") and not self._result([news.task]):
                    self._latest[news.task] = news
                yield news
