"""`Study.keep`."""

import errno
import json
import os
import subprocess
import sys
import threading

import pytest
from driving import field, use

import ebwidgets as eb
from ebwidgets.io import study_file
from ebwidgets.study import keeper_of

OWN = eb.GroupedTest([100, 200], [5, 7])


@pytest.fixture
def path(tmp_path):
    return tmp_path / "study.json"


def title_in(path):
    """As another program would see it."""
    return json.loads(path.read_text())["title"]


def retitle(study, title):
    study.title = title
    keeper_of(study).save()


def test_it_starts_from_the_arguments_and_then_from_the_file(tmp_path):
    path = tmp_path / "new folder" / "study.json"
    study = eb.Study.keep(path, OWN, eb.BetaPrior(), level=0.8, title="First")
    assert title_in(path) == "First"
    editor = eb.DataEditor(study)
    use(editor, "cell:1,1", "sevn")
    again = eb.DataEditor(eb.Study.keep(str(path), eb.datasets.load("engine"), title="Second"))
    assert (again.study.title, again.study.level, field(again, "cell:1,1")["value"]) == ("First", 0.8, "sevn")
    assert [x.name for x in path.parent.iterdir()] == ["study.json"]
    editor.close(), again.close()


def test_a_change_is_saved_unasked_and_off_the_thread_that_made_it(path, monkeypatch):
    study, writers, fsync = eb.Study.keep(path, OWN), [], os.fsync
    monkeypatch.setattr(os, "fsync", lambda file: (writers.append(threading.current_thread()), fsync(file)))
    for number in range(50):
        study.title = str(number)
    for timer in threading.enumerate():
        if isinstance(timer, threading.Timer):
            timer.join()
    assert title_in(path) == "49"
    assert threading.current_thread() not in writers


def test_a_python_without_threads_saves_at_once(path, monkeypatch):
    def refuse(_):
        raise RuntimeError("can't start new thread")

    monkeypatch.setattr(threading.Timer, "start", refuse)
    eb.Study.keep(path, OWN).title = "At once"
    assert title_in(path) == "At once"


def test_a_script_saves_its_last_change(path):
    script = "import sys, ebwidgets as eb; eb.Study.keep(sys.argv[1]).title = 'Last'"
    subprocess.run([sys.executable, "-c", script, path], check=True)
    assert title_in(path) == "Last"


def test_a_long_table_is_not_encoded_again_for_another_change(path, monkeypatch):
    study, encoded = eb.Study.keep(path, OWN), []
    monkeypatch.setattr(study_file, "encoded", encoded.append)
    retitle(study, "Again")
    assert (encoded, eb.Study.load(path).data, title_in(path)) == ([], OWN, "Again")


@pytest.mark.parametrize(
    ("spoil", "words"),
    [
        (lambda text: text[:-40], "is damaged"),
        (lambda text: text.replace(f'"version": {study_file.VERSION}', '"version": 99'), "A newer ebwidgets"),
        (lambda _: "hours,status\n5,F", "not a study"),
        (lambda _: "", "not a study"),
    ],
)
def test_a_file_that_cannot_be_opened_is_left_alone(spoil, words, path, caplog):
    eb.Study(OWN).save(path)
    path.write_text(spoilt := spoil(path.read_text()))
    retitle(eb.Study.keep(path, OWN), "Mine")
    assert words in caplog.text
    assert "This study is in study (copy 1).json" in caplog.text
    assert eb.Study.keep(path).title == "Mine"
    assert (path.read_text(), len(list(path.parent.iterdir()))) == (spoilt, 2)


def test_two_keepers_of_one_file_both_keep_their_work(path, caplog):
    first, second = eb.Study.keep(path, OWN), eb.Study.keep(path)
    for number in (1, 2):
        retitle(first, f"First {number}")
        retitle(second, f"Other {number}")
    assert (title_in(path), title_in(path.with_name("study (copy 1).json"))) == ("First 2", "Other 2")
    assert caplog.text.count("study.json was changed elsewhere") == 1
    assert eb.Study.keep(path).title == "First 2"
    assert "Another version of this study is in study (copy 1).json" in caplog.text


def test_a_change_elsewhere_is_found_by_content_alone(path):
    study = eb.Study.keep(path, OWN, title="aaa")
    path.touch()
    study.save(path)
    retitle(study, "bbb")
    before = path.stat()
    path.write_text(path.read_text().replace("bbb", "ccc"))
    os.utime(path, ns=(before.st_atime_ns, before.st_mtime_ns))
    retitle(study, "ddd")
    assert {x.name: title_in(x) for x in path.parent.iterdir()} == {"study.json": "ccc", "study (copy 1).json": "ddd"}


def test_a_deleted_file_starts_the_study_afresh(path):
    old = eb.Study.keep(path, OWN, title="Old")
    path.unlink()
    assert (eb.Study.keep(path, title="New").title, old.title) == ("New", "Old")


def test_a_study_that_another_replaces_gets_a_file_of_its_own(path):
    editor = eb.DataEditor(eb.Study.keep(path, OWN, title="Mine"))
    for key, value in (("example", "engine"), ("undo", ""), ("example", "engine"), ("example", "pumps")):
        use(editor, key, value)
    assert eb.Study.load(path).data == eb.datasets.load("pumps")
    (earlier,) = set(path.parent.iterdir()) - {path}
    assert (earlier.name, eb.Study.load(earlier).data) == ("study (earlier 1).json", OWN)
    editor.close()


@pytest.mark.parametrize("code", [errno.ENOSPC, errno.EROFS])
def test_a_failed_save_is_told_once_and_tried_again(code, path, monkeypatch, caplog):
    def refuse(_):
        raise OSError(code, os.strerror(code))

    study = eb.Study.keep(path, OWN, title="Old")
    with monkeypatch.context() as patch:
        patch.setattr(os, "fsync", refuse)
        retitle(study, "New")
        retitle(study, "Newer")
        assert (title_in(path), caplog.text.count(os.strerror(code)), keeper_of(study).is_saved) == ("Old", 1, False)
    retitle(study, "Newest")
    assert (title_in(path), keeper_of(study).problem, list(path.parent.iterdir())) == ("Newest", "", [path])


def test_a_file_that_is_briefly_open_elsewhere_is_saved(path, monkeypatch):
    study, refusals, replace = eb.Study.keep(path, OWN), [PermissionError()] * 2, os.replace

    def as_on_windows(*paths):
        if refusals:
            raise refusals.pop()
        replace(*paths)

    monkeypatch.setattr(os, "replace", as_on_windows)
    retitle(study, "Saved")
    assert (title_in(path), refusals) == ("Saved", [])


def test_a_folder_is_refused(tmp_path):
    with pytest.raises(eb.DataError, match="is a folder"):
        eb.Study.keep(tmp_path)
