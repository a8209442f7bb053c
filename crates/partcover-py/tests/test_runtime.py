"""Threads, signals, and the examples of the manual."""

import _thread
import doctest
import re
import signal
import threading
from pathlib import Path

import partcover
import pytest

ROOT = Path(__file__).parents[3]


def test_ctrl_c_from_another_thread_stops_a_search():
    # The timer can only fire if the search lets go of the GIL, and no bound closes this graph.
    edges = [(v, (v + step) % 3001) for v in range(3001) for step in (1, 7, 50, 333)]
    timer = threading.Timer(0.5, _thread.interrupt_main)
    # A job that a shell starts in the background ignores the signal, and would search for ever.
    earlier = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt):
            timer.start()
            partcover.vertex_cover(edges, gap=0)
    finally:
        timer.cancel()
        signal.signal(signal.SIGINT, earlier)


def test_the_manual_is_true(monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "datasets").symlink_to(ROOT / "datasets")
    blocks = re.findall(r"```pycon\n(.*?)```", (ROOT / "docs/python.md").read_text(), re.DOTALL)
    examples = doctest.DocTestParser().get_doctest(
        "\n".join([partcover.__doc__, *blocks]), {}, "manual", None, 0
    )
    outcome = doctest.DocTestRunner().run(examples)
    assert outcome.failed == 0 and outcome.attempted > 10
