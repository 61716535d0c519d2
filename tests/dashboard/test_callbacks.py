import pytest
from streamlit.runtime.scriptrunner import StopException

from dashboard.ui.callbacks import CallbackQueue


def test_a_callback_that_is_cut_short_runs_again_before_the_next_and_a_faulty_one_does_not():
    queue, done, stops = CallbackQueue(), [], [StopException()]

    def first():
        if stops:
            raise stops.pop()
        done.append("first")

    with pytest.raises(StopException):
        queue.run(first)
    queue.run(lambda: done.append("second"))
    with pytest.raises(ZeroDivisionError):
        queue.run(lambda: 1 / 0)
    queue.run()

    assert done == ["first", "second"]
