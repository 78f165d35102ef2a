"""Actions take effect once each, in the order in which they were made."""

import pytest
from driving import action, deliver, find, send, text, use

import ebwidgets as eb
from ebwidgets.core.basics.formats import probability
from ebwidgets.snapshot import Snapshot


def test_an_action_that_comes_twice_is_taken_once(board, study):
    table, _ = find(board, "cell:0,1")
    first, second, third = (action(table, "delete:0") for _ in range(3))
    for actions in ([first], [first, second, third], [second, third]):
        deliver(table, actions)
    assert len(study.data.time) == 9 - 3


def test_an_action_whose_own_message_is_late_keeps_its_place(board, study):
    (table, _), (head, _), seen = find(board, "cell:0,1"), find(board, "title"), []
    study.observe(lambda _: seen.append(study.data.total_units), "title")
    edit, title = action(table, "cell:0,1", "103"), action(head, "title", "Edited")
    deliver(head, [edit, title])
    deliver(table, [edit])
    assert seen == [132]
    assert (table.seen, head.seen) == ({"tests": edit["number"]}, {"tests": title["number"]})


def test_two_pages_count_their_own_actions(board, study):
    table, _ = find(board, "cell:0,1")
    for row in (0, 1):
        deliver(table, [action(table, f"cell:{row},1", "50", number=1)], page=f"{table.address} tab {row}")
    assert study.data.units[:2].tolist() == [50, 50]


def test_slow_rows_wait_for_a_drag_to_pause_and_show_no_old_figure(board, study, monkeypatch):
    monkeypatch.setattr("ebwidgets.widgets.estimator_panel._NOTICEABLE_SECONDS", 0)
    use(board, "tab", "Prior")
    use(board, "a.high", "7")
    slider, table = find(board, "a.high")[0], find(board, "method")[0]
    deliver(slider, [action(slider, "a.high", "30", is_drag=True)])
    assert ("Hierarchical … …" in text(board), table.is_behind) == (True, True)
    send(table, "catch-up", None)
    expected = eb.estimate(study.data, study.prior, "hierarchical").reliability(study.mission_time)
    assert (f"Hierarchical {probability(expected)}" in text(board), table.is_behind) == (True, False)


def _dragged(board, value):
    slider = find(board, "a.high")[0]
    deliver(slider, [action(slider, "a.high", value, is_drag=True)])


def test_a_drag_draws_the_curve_before_the_exact_answer_and_ends_as_typing_does(board, study):
    use(board, "tab", "Prior")
    line, seen = board._plot._chart._lines["dashed"], []
    line.observe(lambda _: seen.append(study.prior.a.high), "y")
    before = study.prior.a.high
    _dragged(board, "30")
    assert (seen, study.prior.a.high) == ([before], 30)
    typed = eb.Dashboard(eb.Study(study.data, study.prior, mission_time=study.mission_time))
    assert line.y == pytest.approx(typed._plot._chart._lines["dashed"].y, rel=1e-12)
    assert study.result.limits("reliability", at=500).error < 1e-7
    typed.close()


def test_a_fault_after_the_sketch_leaves_the_study_and_its_curve_as_they_were(board, study, monkeypatch):
    use(board, "tab", "Prior")
    line, prior = board._plot._chart._lines["dashed"], study.prior
    before = line.y.copy()
    monkeypatch.setattr(Snapshot, "_check_requirement", lambda _: 1 / 0)
    with pytest.warns(RuntimeWarning, match="a fault of its own"):
        _dragged(board, "30")
    assert study.prior == prior
    assert line.y.tolist() == before.tolist()
