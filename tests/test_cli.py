import subprocess

import pytest

import ebwidgets as eb
from ebwidgets import launch
from ebwidgets.cli import main


@pytest.fixture
def table(tmp_path):
    (path := tmp_path / "test.csv").write_text("hours,status,count\n300,1,1\n500,1,1\n600,2,8\n")
    return str(path)


def test_report_prints_results(table, capsys):
    assert main(["report", table, "--failed-code", "1", "--shape", "2", "--method", "mle", "--quantity", "scale"]) == 0
    assert capsys.readouterr().out.startswith("Scale is at least 777 h (90% classical lower limit).")


def test_report_takes_a_study_and_writes_a_page(tmp_path):
    eb.Study(eb.datasets.load("engine"), eb.BetaPrior(), level=0.8).save(tmp_path / "study.json")
    assert main(["report", str(tmp_path / "study.json"), "--mission-time", "250", "-o", str(tmp_path / "r.html")]) == 0
    assert "Reliability at 250 h is at least 0.977 (80%" in (tmp_path / "r.html").read_text()


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ([], "--failed-code"),
        (["--failed-code", "1", "--level", "90"], "0.9 for 90%"),
        (["--failed-code", "1", "--model", "step-stress"], "needs steps"),
        (["--failed-code", "1", "-o", "no/such/folder.html"], "No such file"),
    ],
)
def test_bad_input_gives_one_message(table, options, words, capsys):
    assert main(["report", table, *options]) == 1
    printed = capsys.readouterr()
    assert (printed.out, printed.err.count("\n"), words in printed.err) == ("", 1, True)


def test_notebooks_are_never_overwritten(tmp_path):
    (tmp_path / "start.ipynb").write_text("my work")
    launch.copy_notebooks(tmp_path)
    assert (tmp_path / "start.ipynb").read_text() == "my work"
    assert (tmp_path / "1-no-failures.ipynb").is_file()


@pytest.mark.parametrize(
    "remote", ["git@github.com:OWNER/REPO.git", "https://user:secret@github.com/OWNER/REPO/", None]
)
def test_binder_links(remote, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    subprocess.run(["git", "init", "-q"], check=True)
    if remote:
        subprocess.run(["git", "remote", "add", "origin", remote], check=True)
    assert main(["binder"]) == (0 if remote else 1)
    printed = capsys.readouterr().out
    assert printed.count("https://mybinder.org/v2/gh/OWNER/REPO/HEAD?urlpath=") == (3 if remote else 0)
    assert "secret" not in printed
