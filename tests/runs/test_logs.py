import io
import logging
import subprocess
import sys
import threading

from rlnet.runs import logs


class SelectedConsole(io.StringIO):
    def __init__(self):
        super().__init__()
        self.asked, self.released = threading.Event(), threading.Event()

    def write(self, text):
        self.asked.set()
        self.released.wait(60)
        return super().write(text)


def test_a_console_that_takes_no_output_holds_up_no_one_and_gets_its_lines_later(monkeypatch):
    monkeypatch.setattr(logs, "MOST_LINES_WAITING", 2)
    monkeypatch.setattr(logs, "LAST_WORDS_SECONDS", 60)
    console, log = SelectedConsole(), logging.Logger("held")
    log.addHandler(handler := logs.BackgroundHandler(console))
    log.info("first")
    console.asked.wait(60)
    for number in range(5):
        log.info("line %d", number)
    assert console.getvalue() == ""
    console.released.set()
    handler.flush()
    *lines, apology = console.getvalue().splitlines()
    assert lines == ["first", "line 0", "line 1"]
    assert apology.endswith("held up: 3")


def test_the_last_line_is_written_before_the_process_ends():
    program = "from rlnet.runs.logs import *; start_logging(); logging.error('the end')"
    done = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True)
    assert done.stderr.endswith("the end\n")
