"""The `entromatch` command."""

import os
import subprocess
import sys

from . import _java
from ._errors import JavaError


def main() -> int:
    """Hands the process over to Java."""
    try:
        command = [*_java.command(), *sys.argv[1:]]
    except JavaError as problem:
        print(f"entromatch: {problem}", file=sys.stderr)
        return 1
    if os.name == "posix":
        os.execve(command[0], command, _java.environment())
    return subprocess.call(command)


if __name__ == "__main__":
    sys.exit(main())
