"""A class on a real JupyterHub, on loopback: `python benchmarks/classroom.py [STUDENTS]`.

Each student has a server and a kernel, opens a dashboard, and moves a slider with the messages that a browser sends.
It needs the `benchmark` extra, and about 300 MB for each student.
"""

import json
import os
import random
import secrets
import sys
import tempfile
import time
import uuid
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from threading import Barrier

import numpy as np
import psutil
import requests
import websocket

import ebwidgets as eb
from ebwidgets.core.basics.formats import probability

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))

import hosts

CHANGES = 20
OPEN = """
import os, ebwidgets as eb
assert "study" not in dir()
study = eb.Study(eb.GroupedTest([1000], {units}), eb.BetaPrior())
board = eb.Dashboard(study)
board._receive("tab", "Prior")
display(board)
control = board._pages["Prior"]._control
print(os.getpid(), control.model_id, control.address)
"""


def configuration(home, token):
    return {
        "JupyterHub": {
            "authenticator_class": "null",
            "spawner_class": "simple",
            "hub_bind_url": f"http://127.0.0.1:{hosts.free_port()}",
            "services": [{"name": "class", "api_token": token}],
            "load_roles": [
                {"name": "class", "services": ["class"], "scopes": ["admin:users", "admin:servers", "access:servers"]}
            ],
        },
        "ConfigurableHTTPProxy": {"api_url": f"http://127.0.0.1:{hosts.free_port()}"},
        "SimpleLocalProcessSpawner": {"home_dir_template": f"{home}/{{username}}"},
        "Spawner": {
            "args": ["--allow-root"],
            "ip": "127.0.0.1",
            "http_timeout": 300,
            "environment": {"OPENBLAS_NUM_THREADS": "1"},
        },
    }


class Student:
    def __init__(self, address, token, number):
        self.units, self.name, self.errors = 100 + number, f"student{number}", []
        self.screen = {}  # What each widget last sent. One that has not changed sends nothing.
        self.web = requests.Session()
        self.web.trust_env, self.web.headers["Authorization"] = False, f"token {token}"
        user, server = f"{address}/hub/api/users/{self.name}", f"{address}/user/{self.name}"
        self.web.post(user).raise_for_status()
        self.web.post(f"{user}/server").raise_for_status()
        hosts.wait_until(lambda: self.web.get(user).json()["server"])
        kernel = self.web.post(f"{server}/api/kernels").json()["id"]
        channels = f"ws{server.removeprefix('http')}/api/kernels/{kernel}/channels"
        self.socket = websocket.create_connection(
            channels, 300, header=[f"Authorization: token {token}"], http_no_proxy=["127.0.0.1"]
        )
        printed = "".join(
            x.get("text", "") for x in self.ask("execute_request", code=OPEN.format(units=self.units), silent=False)
        )
        process, self.control, self.address = printed.split()
        self.kernel = psutil.Process(int(process))

    def ask(self, kind, **content):
        """Send a message, and give the contents of all that the kernel publishes until it is idle."""
        header = {
            "msg_id": uuid.uuid4().hex,
            "msg_type": kind,
            "session": self.name,
            "username": self.name,
            "version": "5.3",
        }
        self.socket.send(
            json.dumps({"header": header, "parent_header": {}, "metadata": {}, "content": content, "channel": "shell"})
        )
        replies = []
        while True:
            frame = self.socket.recv()
            if isinstance(frame, bytes):  # A plot's arrays.
                continue
            message = json.loads(frame)
            if message["msg_type"] == "error" or message["content"].get("name") == "stderr":
                self.errors.append(message["content"])
            if view := message["content"].get("data", {}).get("state", {}).get("view"):
                self.screen[message["content"]["comm_id"]] = view
            if message["parent_header"].get("msg_id") == header["msg_id"]:
                if message["content"].get("execution_state") == "idle":
                    return replies
                replies.append(message["content"])

    def work(self, together, pause):
        together.wait()
        laps = []
        for number in range(1, CHANGES + 1):
            time.sleep(random.uniform(0, 2 * pause))
            c, start = round(random.uniform(2, 500), 3), time.perf_counter()
            action = {"number": number, "to": self.address, "key": "a.high", "value": str(c), "is_drag": True}
            sent = {"page": self.name, "actions": [action]}
            self.ask("comm_msg", comm_id=self.control, data={"method": "custom", "content": sent})
            laps.append((time.perf_counter() - start, c, "".join(self.screen.values())))
        return laps

    def strays(self, laps):
        """Answers that are not those of this student's own data and prior."""
        data, count = eb.GroupedTest([1000], self.units), 0
        for _, c, shown in laps:
            limit = eb.estimate(data, eb.BetaPrior(eb.Uniform(1, c))).limits("reliability", 0.9, "lower", 1000).lower
            count += f'"{probability(limit, 3, "down")}"' not in shown or f"{self.units} survivors" not in shown
        return count


def main(size=30, pause=1.0):
    token = secrets.token_hex(16)
    with tempfile.TemporaryDirectory() as home:
        (settings := Path(home) / "hub.json").write_text(json.dumps(configuration(home, token)))
        command = [sys.executable, "-m", "jupyterhub", "-f", settings, "--ip=127.0.0.1", "--port={port}"]
        with hosts.serving(
            command, home, PATH=f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
        ) as address:
            hosts.wait_until(lambda: requests.get(f"{address}/hub/api/", proxies={"http": ""}).ok)
            with ThreadPoolExecutor(2) as pool:
                students = list(pool.map(lambda number: Student(address, token, number), range(size)))
            together = Barrier(size)
            with ThreadPoolExecutor(size) as pool:
                laps = list(pool.map(lambda student: student.work(together, pause), students))
            kernels = [student.kernel.memory_info().rss / 1e6 for student in students]
            servers = [student.kernel.parent().memory_info().rss / 1e6 for student in students]
    times = 1000 * np.array([[lap[0] for lap in own] for own in laps])
    errors = [error for student in students for error in student.errors]
    strays = sum(student.strays(own) for student, own in zip(students, laps, strict=True))
    assert students[0].strays(laps[1]) == CHANGES, "The check must notice a neighbour's answers."
    print(f"{size} students in {len({x.kernel.pid for x in students})} kernels, {CHANGES} changes each")
    print(f"Errors: {len(errors)}. Answers that were not the student's own: {strays}.")
    print(f"Largest kernel: {max(kernels):.0f} MB. Largest server: {max(servers):.0f} MB.")
    print(
        f"Response: median {np.median(times):.0f} ms, p95 {np.quantile(times, 0.95):.0f} ms, most {times.max():.0f} ms."
    )
    return bool(errors or strays or max(kernels) > 250)


if __name__ == "__main__":
    sys.exit(main(*map(int, sys.argv[1:2])))
