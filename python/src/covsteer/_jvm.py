"""The one JVM that solves for this process. org.covsteer.cli.Server describes the protocol."""

import atexit
import contextlib
import os
import re
import shlex
import shutil
import subprocess
import tempfile
import threading
from pathlib import Path
from urllib.parse import quote_plus, unquote_plus

from covsteer._errors import CovsteerError, InvalidProblemError, JavaError

JAR = Path(__file__).with_name("covsteer.jar")

_INSTALL = (
    "covsteer needs Java 17 or later. Install it (apt install default-jre-headless, "
    "brew install --cask temurin, winget install Microsoft.OpenJDK.21 or conda install openjdk), "
    "then put java on the PATH or set JAVA_HOME."
)
# What Java 11, Java 8 and the stand-in of macOS say.
_NO_JAVA_17 = "UnsupportedClassVersionError|-Xlog:disable|Unable to locate a Java"
_OPTIONS = [
    "-XX:-UsePerfData",
    "-XX:MaxRAMPercentage=75",
    "-XX:+DisplayVMOutputToStderr",
    "-Xlog:disable",
]


class _Jvm:
    """A child process, which ends when its standard input does."""

    def __init__(self) -> None:
        self.java = _find_java()
        if not JAR.is_file():
            raise CovsteerError(f"{JAR} is missing. Install the package with pip.")
        options = [
            *_OPTIONS,
            *shlex.split(os.environ.get("COVSTEER_OPTS", ""), posix=os.name != "nt"),
        ]
        environment = dict(os.environ)
        if os.name == "posix":
            environment["LC_ALL"] = (
                "C.UTF-8"  # Java reads file names in the locale's character set.
            )
        self.log = tempfile.TemporaryFile()  # noqa: SIM115 (it lives as long as the process)
        # In a session of its own, Ctrl-C at an idle prompt does not reach it.
        self.process = subprocess.Popen(
            [self.java, *options, "-jar", str(JAR), "serve"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=self.log,
            cwd=JAR.parent,
            env=environment,
            start_new_session=True,
        )

    def exchange(self, request: bytes) -> bytes:
        assert self.process.stdin
        assert self.process.stdout
        with contextlib.suppress(OSError):  # If it has ended, the log says why.
            self.process.stdin.write(request)
            self.process.stdin.flush()
        said = b""
        for line in self.process.stdout:
            if line.startswith(b"covsteer-") and line.endswith(b"\n"):
                return line
            said += line[:200]
        code = self.process.wait()
        self.log.seek(0)
        text = (said + self.log.read()).decode(errors="replace").strip()
        if re.search(_NO_JAVA_17, text):
            raise JavaError(f"{self.java} will not do. {_INSTALL}")
        raise JavaError(f"Java ended with exit code {code}. {text[-2000:]}".strip())

    def stop(self) -> None:
        self.process.kill()
        self.process.wait()
        for stream in (self.process.stdin, self.process.stdout, self.log):
            if stream:
                with contextlib.suppress(OSError):
                    stream.close()

    def disown(self) -> None:
        """Lets go of the pipes in a forked child, where they would keep the JVM alive."""
        with open(os.devnull, "r+b") as nothing:
            for stream in (self.process.stdin, self.process.stdout):
                if stream and not stream.closed:
                    os.dup2(nothing.fileno(), stream.fileno(), inheritable=False)
        self.process.returncode = 0


def _find_java() -> str:
    home = os.environ.get("JAVA_HOME")
    java = shutil.which("java", path=os.path.join(home, "bin") if home else None)
    if java is None:
        cause = f"JAVA_HOME is {home}, which has no bin/java." if home else "No Java was found."
        raise JavaError(f"{cause} {_INSTALL}")
    return os.path.abspath(java)


class _Connection:
    """Starts the JVM when it is needed, and lets one thread use it at a time."""

    def __init__(self) -> None:
        self.lock = threading.Lock()
        self.jvm: _Jvm | None = None

    def exchange(self, request: bytes) -> bytes:
        with self.lock:
            if self.jvm and self.jvm.process.poll() is not None:
                self.close()
            self.jvm = self.jvm or _Jvm()
            try:
                return self.jvm.exchange(request)
            except BaseException:
                # After Ctrl-C, the reply to this request would be taken for that to the next.
                self.close()
                raise

    def close(self) -> None:
        jvm, self.jvm = self.jvm, None
        if jvm:
            jvm.stop()

    def after_fork(self) -> None:
        if self.jvm:
            self.jvm.disown()
        self.lock = threading.Lock()
        self.jvm = None


connection = _Connection()
atexit.register(connection.close)
if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=connection.after_fork)


def request(arguments: list[str], problem_json: str) -> bytes:
    """Returns the JSON result of `solve` with these arguments."""
    words = " ".join(quote_plus(word, errors="replace") for word in arguments)
    kind, _, body = connection.exchange(f"{words}\n{problem_json}\n".encode()).partition(b" ")
    if kind == b"covsteer-result":
        return body
    code, text = body.decode().split()
    message = unquote_plus(text).removeprefix("covsteer: ").strip()
    message = re.sub(r"^--([\w-]+)", lambda flag: flag[1].replace("-", "_"), message)
    raise (InvalidProblemError if code == "2" else CovsteerError)(message)
