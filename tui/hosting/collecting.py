"""Keeps Python's garbage collector from stalling a host.

A host keeps every order and report, and a full collection looks at them all while every seat waits. So what
has lasted is set aside, and looked at again only now and then.
"""

import asyncio
import gc
from itertools import count

_SECONDS = 0.25
_TURNS_BETWEEN_SWEEPS = 2_400


async def collect_in_small_steps() -> None:
    """Until cancelled."""
    try:
        for turn in count(1):
            if turn % _TURNS_BETWEEN_SWEEPS == 0:
                gc.unfreeze()
            gc.collect()
            gc.freeze()
            await asyncio.sleep(_SECONDS)
    finally:
        gc.unfreeze()
