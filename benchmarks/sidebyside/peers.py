"""Installs the peers, and runs their tasks in processes of their own."""

import functools
import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from .own import output_of
from .plan import TOOLS, Json

PACKAGES = {
    "jax": ["jax==0.10.2", "diffrax==0.7.2", "numpyro==0.22.0"],
    "stan": ["httpstan==4.13.0"],
    "amici": ["amici==1.0.1", "pypesto==0.7.0", "fides==0.8.0", "swig==4.5.1"],
    "roadrunner": ["libroadrunner==2.12.0", "python-libsbml==5.22.0"],
    "rebop": ["rebop==0.9.2"],
    "numpyro": ["jax==0.10.2", "numpyro==0.22.0"],
    "scipy": ["scipy==1.17.1"],
    "pmmh": ["numpy==2.4.6"],
}
ENVIRONMENT = {
    "OMP_NUM_THREADS": "1",
    "OPENBLAS_NUM_THREADS": "1",
    "AMICI_EXTRACT_CSE": "1",
    "CXXFLAGS": "-march=native -fno-math-errno",
    "EQX_ON_ERROR": "nan",
    # XLA then compiles a solver's loop as one kernel, instead of interpreting it operation by operation.
    "XLA_FLAGS": "--xla_backend_extra_options=xla_cpu_small_while_loop_byte_threshold=1000000000",
}
#: Seconds after which a measurement, which keeps to its own budget, is taken to hang.
LONGEST_TASK = 300


class MissingPeer(Exception):
    """It would not install."""


@functools.cache
def install(peer: str) -> None:
    marker, wanted = TOOLS / f"{peer}.installed", " ".join(PACKAGES[peer])
    if marker.exists() and marker.read_text() == wanted:
        return
    try:
        output_of(sys.executable, "-m", "pip", "install", "--quiet", *PACKAGES[peer])
        if peer == "stan":
            launch(peer, "install", {})
    except (ChildProcessError, subprocess.SubprocessError) as failure:
        raise MissingPeer(f"{peer} would not install: {failure}") from failure
    marker.write_text(wanted)


def run(peer: str, task: str, request: Json) -> Json:
    install(peer)
    return launch(peer, task, request)


def launch(peer: str, task: str, request: Json) -> Json:
    with tempfile.TemporaryDirectory() as scratch:
        question, reply = Path(scratch, "request.json"), Path(scratch, "answer.json")
        question.write_text(json.dumps(request))
        command = [sys.executable, "-m", "sidebyside.peer", f"with_{peer}", task, str(question), str(reply)]
        limit = None if task in ("install", "tune", "stiff") else LONGEST_TASK
        started = time.time()
        subprocess.run(command, cwd=scratch, env=ENVIRONMENT | dict(os.environ), check=True, timeout=limit)
        answer: Json = json.loads(reply.read_text())
    if "finished" in answer:
        answer["cold_seconds"] = answer.pop("finished") - started
    return answer
