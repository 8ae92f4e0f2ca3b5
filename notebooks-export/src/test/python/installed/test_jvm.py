import os
import subprocess
import sys
import time
from pathlib import Path

import psutil
import pytest
from samples import DECAY

import entromatch
from entromatch._java import split_options

# Each point costs many steps of the solver, so that these take minutes.
SLOW = (
    "param w = 50 ~ lognormal(4, 1)\nstate x = 1\nstate v = 0\nd(x) = v*dt\nd(v) = -w^2*x*dt\nobserve y ~ normal(x, 1)"
)
WORK = {
    "idle": "input()",
    "command": f"entromatch.fit({SLOW!r}, data, starts=10_000, threads=1)",
    "problem": "problem.loglik([[50]] * 100_000)",
}


def is_running(process: psutil.Process) -> bool:
    """In a container, nothing may reap an orphan that has ended."""
    try:
        return process.status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


@pytest.mark.parametrize("work", WORK)
def test_the_jvm_opens_no_port_and_does_not_outlive_a_killed_python(work: str) -> None:
    script = f"""
import entromatch, os, sys, threading
data = {{"time": [100], "y": [0]}}
problem = entromatch.Problem({SLOW!r}, data, threads=1)
if os.fork() == 0:
    # A worker that outlives its parent must not hold the pipes open.
    sys.stdin.read()
    os._exit(0)
threading.Timer(0.5, print, kwargs={{"flush": True}}).start()
{WORK[work]}
"""
    with subprocess.Popen([sys.executable, "-c", script], stdin=subprocess.PIPE, stdout=subprocess.PIPE) as python:
        python.stdout.readline()
        (java,) = [child for child in psutil.Process(python.pid).children() if child.name() == "java"]
        assert java.net_connections("inet") == []
        python.kill()
        deadline = time.monotonic() + 10
        while (outlived := is_running(java)) and time.monotonic() < deadline:
            time.sleep(0.05)
        if outlived:
            java.kill()
    assert not outlived


@pytest.mark.parametrize(
    ("text", "windows", "words"),
    [
        (r'-Xmx1g -Da="C:\My Files\" -Db=C:\Bob' + "'s", True, ["-Xmx1g", "-Da=C:\\My Files\\", "-Db=C:\\Bob's"]),
        (r""""-Da=b c" -Dd='e #f' -Dg=h\ i""", False, ["-Da=b c", "-Dd=e #f", "-Dg=h i"]),
    ],
)
def test_java_opts_are_split_as_the_shell_would(text: str, windows: bool, words: list[str]) -> None:
    assert split_options(text, windows=windows) == words
    with pytest.raises(entromatch.JavaError, match="JAVA_OPTS has a quote that is not closed"):
        split_options(text + ' "', windows=windows)


def test_names_keep_their_letters_whatever_the_code_page(tmp_path: Path) -> None:
    script = f"""
import entromatch
read = entromatch.data({{"Δ": {{"time": [1], "y": [2]}}, "é": {{"time": [1], "y": [3]}}}}, {DECAY!r})
assert read["condition"].tolist() == ["Δ", "é"]
assert "λ.mean" in entromatch.simulate("state λ = 1", times=1)
"""
    (tmp_path / "script.py").write_text(script, encoding="utf-8")
    variables = {name: value for name, value in os.environ.items() if not name.startswith("LC_")} | {
        "LANG": "not_INSTALLED.UTF-8",
        "JAVA_OPTS": '-Dfile.encoding=cp1252 -Xlog:gc:file="my log"',
    }
    subprocess.run([sys.executable, "script.py"], env=variables, cwd=tmp_path, check=True)
    assert (tmp_path / "my log").is_file()
