import os
import re
import shlex
import signal
import subprocess
import sys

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
    assert (printed.out, printed.err.replace("\n  ", " ").count("\n"), words in printed.err) == ("", 1, True)


@pytest.mark.parametrize(
    ("text", "options", "totals"),
    [
        ("lot,hours,status\nA,5,F\nB,9,S\nC,20,S", "--where lot=A --where lot=C", "2 units, 1 failure, 25 h"),
        ("lower,upper,oven\n1,2,85\n2,3,125", "--ignore oven", "2 units, 2 failures"),
        ("hours,mode\n5,seal\n9,leak\n20,wear", "--failed-code seal --failed-code wear", "3 units, 2 failures"),
        ("installed,failed on\n1/2/2024,\n1/2/2024,1/3/2024", "--as-of 2024-02-01 --no-day-first", "31 days"),
        ("readout (h),failures\n100,2\n200,1", "--units 20", "20 units, 3 failures"),
    ],
)
def test_the_readers_options(text, options, totals, tmp_path, capsys):
    (path := tmp_path / "test.csv").write_text(text)
    assert main(["report", str(path), "--method", "mle", *options.split()]) == 0
    assert totals in capsys.readouterr().out


def test_a_hint_is_a_flag_that_can_be_pasted(tmp_path, capsys):
    (path := tmp_path / "test.csv").write_text("start age,stop,status\n2,5,F\n3,9,S")
    assert main(["report", str(path)]) == 1
    flags = re.search(r"or\s+(--column [^(]*)\(units were watched from", capsys.readouterr().err)[1]
    assert main(["report", str(path), "--method", "mle", *shlex.split(flags)]) == 0
    assert "2 units, 1 failure, 9 h" in capsys.readouterr().out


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


@pytest.mark.parametrize(
    ("line", "folder", "passed_on"),
    [
        ("--port 8899 mine", "mine", "--port 8899"),
        ("mine --port 8899", "mine", "--port 8899"),
        ("--no-browser mine --port=8899", "mine", "--no-browser --port=8899"),
        ("--port=8899 -y mine --ServerApp.ip 127.0.0.1", "mine", "--port=8899 -y --ServerApp.ip 127.0.0.1"),
        ("--port 8899", "ebwidgets-notebooks", "--port 8899"),
        ("--no-browser own.ipynb", "ebwidgets-notebooks", "--no-browser own.ipynb"),
    ],
)
def test_labs_folder_may_stand_among_its_options(line, folder, passed_on, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    started = []
    monkeypatch.setattr(launch, "_become", lambda *command: started.extend(command))
    main(["lab", *line.split()])
    assert (started[1], started[3:]) == (f"--ServerApp.root_dir={tmp_path / folder}", passed_on.split())
    assert [path.name for path in tmp_path.iterdir()] == [folder]


@pytest.mark.skipif(os.name == "nt", reason="It sends Ctrl+C as a POSIX terminal does.")
def test_where_there_is_no_exec_ctrl_c_lets_the_server_finish():
    server = (
        "import time\ntry:\n print('up', flush=True); time.sleep(60)\n"
        "except KeyboardInterrupt:\n time.sleep(1); print('stopped its kernels')"
    )
    script = f"import sys; from ebwidgets import launch; launch._run_to_its_end([sys.executable, '-c', {server!r}])"
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT, "text": True}
    with subprocess.Popen([sys.executable, "-c", script], start_new_session=True, **pipes) as command:
        assert command.stdout.readline() == "up\n"
        os.killpg(command.pid, signal.SIGINT)
        assert (command.stdout.read(), command.wait()) == ("stopped its kernels\n", 0)


def test_the_answer_that_none_failed_has_a_flag(tmp_path, capsys):
    (path := tmp_path / "test.csv").write_text("hours,status\n300,dry\n500,damp\n")
    assert main(["report", str(path)]) == 1
    assert "--none-failed (none is a failure: 2 units, 0 failures, 800 h on test)" in capsys.readouterr().err
    assert main(["report", str(path), "--none-failed"]) == 0
    assert "2 units, 0 failures" in capsys.readouterr().out
