"""For processes that are ours alone. The library leaves its caller's interpreter as it is."""

import atexit
import gc


def collect_garbage_rarely() -> None:
    """Torch's imports make many objects, and searching them for cycles is a third of start-up."""
    gc.set_threshold(100_000)
    atexit.register(gc.freeze)
