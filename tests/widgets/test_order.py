"""Actions take effect once each, in the order in which they were made."""

from driving import action, deliver, find, send, text, use

import ebwidgets as eb
from ebwidgets.core.basics.formats import probability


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
