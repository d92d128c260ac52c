"""Carries out a Dockerfile in a folder, for machines with no Docker engine.

The folder stands for /opt, /var and /dev/shm, and a local Python for the base image.
"""

import contextlib
import json
import os
import re
import shlex
import shutil
import subprocess
import sys
from dataclasses import dataclass, field
from pathlib import Path
from string import Template

IS_ROOT = os.geteuid() == 0


@dataclass
class Image:
    root: Path
    environment: dict = field(default_factory=dict)
    user: int = 0
    volume: Path | None = None
    command: list = field(default_factory=list)
    health_check: list = field(default_factory=list)

    def identity(self):
        """Arguments for subprocess. Anyone but root is unprivileged already."""
        return {"user": self.user, "group": self.user, "extra_groups": []} if IS_ROOT else {}

    def inside(self, **more_environment):
        """Arguments for subprocess, to run as the container would."""
        environment = self.environment | {"HOME": "/"} | more_environment
        return {"env": environment, "cwd": "/", **self.identity()}

    def command_on_loopback(self):
        assert self.command[-4:] == ["--host", "0.0.0.0", "--port", "8050"]
        return [*self.command[:-4], "--host", "127.0.0.1", "--port", "0"]

    @contextlib.contextmanager
    def read_only(self):
        subprocess.run(["chmod", "-R", "a-w", self.root / "opt"], check=True)
        try:
            yield
        finally:
            subprocess.run(["chmod", "-R", "u+w", self.root / "opt"], check=True)


def _instructions(dockerfile):
    for line in dockerfile.read_text().replace("\\\n", " ").splitlines():
        if line.strip() and not line.startswith("#"):
            yield line.split(None, 1)


def _python_for_any_user():
    """Root's own Python may be in a folder that is closed to others."""
    own = Path(sys.executable).resolve()
    if not IS_ROOT or all(folder.stat().st_mode & 0o001 for folder in own.parents):
        return own
    return Path("/usr/bin/python3")


def _copy(context, sources, target):
    ignored = (context / ".dockerignore").read_text().split()
    for source in sources:
        assert f"!{source}" in ignored, f".dockerignore keeps {source} out of the build"
        if (context / source).is_dir():
            shutil.copytree(context / source, target / source, ignore=lambda *_: ["__pycache__"])
        else:
            shutil.copy(context / source, target)


def build(context, root):
    (root / "dev/shm").mkdir(parents=True)
    (root / "dev/shm").chmod(0o1777)
    base = root / "base"
    base.mkdir()
    (base / "python").symlink_to(_python_for_any_user())
    image, folder = Image(root), root
    for instruction, written in _instructions(context / "Dockerfile"):
        text = re.sub(r"(?<![\w/])/(?=opt/|var/|dev/shm)", f"{root}/", written)
        match instruction:
            case "FROM":
                image.environment = {"PATH": str(base)}
            case "ENV":
                text = Template(text).substitute(image.environment)
                image.environment |= dict(pair.split("=", 1) for pair in shlex.split(text))
            case "WORKDIR":
                folder = Path(text)
                folder.mkdir(parents=True)
            case "COPY" if text.startswith("--from="):
                # The only thing that the last stage keeps.
                _stage, source, target = text.split()
                assert source == target
                shutil.rmtree(folder)
                folder = root
            case "COPY":
                _copy(context, text.split()[:-1], folder)
            case "RUN":
                if not IS_ROOT:
                    text = re.sub(r" -[og] \d+", "", text)
                path = {"PATH": f"{image.environment['PATH']}:{os.defpath}"}
                inherited = {k: v for k, v in os.environ.items() if not k.startswith("PYTHON")}
                environment = inherited | image.environment | path
                subprocess.run(text, shell=True, check=True, cwd=folder, env=environment)
            case "USER":
                image.user = int(text.split(":")[0])
            case "VOLUME":
                image.volume = Path(text)
            case "HEALTHCHECK":
                image.health_check = json.loads(text.partition("CMD")[2])
            case "CMD":
                image.command = json.loads(text)
            case _:
                assert instruction in ("ARG", "EXPOSE"), f"{instruction} is not understood"
    return image
