import threading
import time

import pytest

from pycore.threads import map_blocks


def test_results_keep_the_order_of_the_blocks_when_the_last_ends_first():
    last_is_done = threading.Event()

    def work(block):
        if block == "last":
            last_is_done.set()
        return block, last_is_done.wait(30)

    assert map_blocks(work, ["first", "last"], threads=2) == [("first", True), ("last", True)]


def test_no_thread_is_refused():
    with pytest.raises(ValueError, match="threads"):
        map_blocks(str, [1], threads=0)


def test_an_interruption_drops_the_blocks_that_have_not_begun():
    begun, caller = [], threading.current_thread()

    def interrupt(done, total):
        assert (threading.current_thread(), done, total) == (caller, 1, 10_000)
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        map_blocks(lambda block: (begun.append(block), time.sleep(0.002)), range(10_000), 2, interrupt)
    assert len(begun) < 10_000
