"""Builds the solver's jar into the package. pyproject.toml holds all else."""

import os
import shutil
import subprocess
from pathlib import Path

from setuptools import setup
from setuptools.command.build_py import build_py
from setuptools.command.sdist import sdist

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent
JAR = HERE / "src" / "covsteer" / "covsteer.jar"


def build_jar() -> None:
    """In a checkout, builds the jar if it is stale. A source archive brings its own."""
    if not (ROOT / "cli" / "pom.xml").is_file():
        if not JAR.is_file():
            raise SystemExit("covsteer: install from a whole checkout, not from python/ alone.")
        return
    if os.name == "nt":
        command = [str(ROOT / "mvnw.cmd"), "-B", "-pl", "cli", "-am", "-Dmaven.test.skip=true"]
        command.append("package")
        built = ROOT / "cli" / "target" / JAR.name
    else:
        command = ["sh", str(ROOT / "covsteer"), "--version"]
        built = ROOT / "target" / "launcher" / JAR.name
    if subprocess.run(command, cwd=ROOT, check=False).returncode != 0:
        raise SystemExit("covsteer: the solver could not be built. It needs a JDK 17 or later.")
    shutil.copyfile(built, JAR)


class BuildWithJar(build_py):
    def run(self) -> None:
        build_jar()
        super().run()


class SourcesWithJar(sdist):
    def run(self) -> None:
        build_jar()
        super().run()


setup(cmdclass={"build_py": BuildWithJar, "sdist": SourcesWithJar})
