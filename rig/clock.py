"""Bench time, in seconds: virtual for developers, real for racks.

Protocol code does no I/O and never sleeps. It takes a `Scheduler`, and is called back one event at a time.
Checks and drivers take a `Clock`, which can also wait.
"""

import heapq
import itertools
import threading
import time
from abc import ABC, abstractmethod
from collections.abc import Callable
from contextlib import AbstractContextManager, nullcontext

Callback = Callable[[], object]


class Timer:
    """A pending callback."""

    __slots__ = ("callback",)

    def __init__(self, callback: Callback) -> None:
        self.callback: Callback | None = callback

    def cancel(self) -> None:
        self.callback = None


class Scheduler(ABC):
    """An event queue. Events due at the same instant run in the order they were scheduled."""

    def __init__(self) -> None:
        self._queue: list[tuple[float, int, Timer]] = []
        self._order = itertools.count()

    @abstractmethod
    def now(self) -> float: ...

    @abstractmethod
    def exclusive(self) -> AbstractContextManager[object]:
        """Keep events from running, so that another thread can touch what they touch."""

    def call_at(self, when: float, callback: Callback) -> Timer:
        timer = Timer(callback)
        heapq.heappush(self._queue, (when, next(self._order), timer))
        return timer

    def call_later(self, delay: float, callback: Callback) -> Timer:
        return self.call_at(self.now() + delay, callback)


class Clock(Scheduler):
    """A scheduler whose owner can let time pass."""

    @abstractmethod
    def wait_for(self, condition: Callable[[], object], timeout: float) -> bool:
        """Wait until `condition` holds, and say whether it did. It is tested often: it must do no I/O."""

    @abstractmethod
    def every(self, period: float, chore: Callback) -> Timer:
        """Repeat a chore that may block on I/O, without holding up events, until it is cancelled."""

    def wait(self, seconds: float) -> None:
        self.wait_for(bool, seconds)  # bool() is always false, and quicker to call than any function of ours.

    def close(self) -> None:
        self._queue.clear()


class VirtualClock(Clock):
    """Time moves only inside a wait. A blocking call to an emulated device is answered while it stands."""

    def __init__(self) -> None:
        super().__init__()
        self._now = 0.0

    def now(self) -> float:
        return self._now

    def exclusive(self) -> AbstractContextManager[object]:
        # A server thread runs only while the clock's owner is blocked on its answer.
        return nullcontext()

    def wait_for(self, condition: Callable[[], object], timeout: float) -> bool:
        deadline = self._now + timeout
        queue = self._queue
        while not condition():
            if not queue or queue[0][0] > deadline:
                self._now = max(self._now, deadline)
                return bool(condition())
            when, _, timer = heapq.heappop(queue)
            if timer.callback is not None:
                if when > self._now:
                    self._now = when
                timer.callback()
        return True

    def every(self, period: float, chore: Callback) -> Timer:
        handle = Timer(chore)

        def repeat() -> None:
            if handle.callback is not None:
                self.call_later(period, repeat)
                chore()

        self.call_later(period, repeat)
        return handle


class RealClock(Clock):
    """Wall time. Events run on a thread of their own, so a peer answers while a check is busy elsewhere.

    An exception in an event is raised from the owner's next wait.
    """

    # Conditions may depend on the time or on other threads, so a wait also looks between events.
    _RECHECK = 0.02

    def __init__(self) -> None:
        super().__init__()
        self._origin = time.perf_counter()
        self._lock = threading.RLock()
        self._scheduled = threading.Condition(self._lock)
        self._ran = threading.Condition(self._lock)
        self._closed = threading.Event()
        self._failure: Exception | None = None
        threading.Thread(target=self._run, name="bench clock", daemon=True).start()

    def now(self) -> float:
        return time.perf_counter() - self._origin

    def exclusive(self) -> AbstractContextManager[object]:
        return self._lock

    def call_at(self, when: float, callback: Callback) -> Timer:
        with self._lock:
            timer = super().call_at(when, callback)
            self._scheduled.notify()
            return timer

    def wait_for(self, condition: Callable[[], object], timeout: float) -> bool:
        deadline = self.now() + timeout
        with self._lock:
            while True:
                if self._failure is not None:
                    failure, self._failure = self._failure, None
                    raise failure
                if condition():
                    return True
                left = deadline - self.now()
                if left <= 0:
                    return False
                self._ran.wait(min(left, self._RECHECK))

    def every(self, period: float, chore: Callback) -> Timer:
        handle = Timer(chore)

        def repeat() -> None:
            while not self._closed.wait(period) and handle.callback is not None:
                self._attempt(chore)

        threading.Thread(target=repeat, name="bench chore", daemon=True).start()
        return handle

    def close(self) -> None:
        with self._lock:
            self._closed.set()
            self._scheduled.notify()
            super().close()

    def _run(self) -> None:
        while not self._closed.is_set():
            with self._lock:
                delay = self._queue[0][0] - self.now() if self._queue else 1.0
                if delay > 0:
                    self._scheduled.wait(delay)
                elif callback := heapq.heappop(self._queue)[2].callback:
                    self._attempt(callback)
                    self._ran.notify_all()

    def _attempt(self, callback: Callback) -> None:
        try:
            callback()
        except Exception as failure:
            self._failure = self._failure or failure
