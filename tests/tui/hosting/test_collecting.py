import asyncio
import weakref

from ladderlab.tui.hosting import collecting
from support.hosts import until


class Circle:
    def __init__(self):
        self.itself = self


async def test_what_was_set_aside_is_freed_by_a_later_sweep(monkeypatch):
    monkeypatch.setattr(collecting, "_SECONDS", 0.001)
    monkeypatch.setattr(collecting, "_TURNS_BETWEEN_SWEEPS", 5)
    circle = Circle()
    left, task = weakref.ref(circle), asyncio.create_task(collecting.collect_in_small_steps())
    await asyncio.sleep(0)
    del circle
    assert left()
    await until(lambda: left() is None)
    task.cancel()
