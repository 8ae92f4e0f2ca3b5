"""Puts the runnable jar into the wheel. It is built with Maven, unless $ENTROMATCH_JAR names one."""

import os
import shutil
import subprocess
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface


class JarHook(BuildHookInterface[Any]):
    """Hatchling finds it by its base class."""

    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        root = Path(self.root)
        jar = os.environ.get("ENTROMATCH_JAR")
        if jar is None:
            maven = shutil.which("mvn")
            if maven is None:
                raise RuntimeError(
                    "building entromatch from its sources needs JDK 17 and Maven 3.8, or later "
                    "(Debian: apt install default-jdk maven). A built wheel needs neither."
                )
            subprocess.run([maven, "-B", "-q", "-Dquick", "-pl", "src", "-am", "package"], cwd=root, check=True)
            jar = str(root / "target" / "entromatch.jar")
        build_data["force_include"][jar] = "entromatch/entromatch.jar"
        build_data["force_include"][str(root / "src/dist/lib/jvm.options")] = "entromatch/jvm.options"
