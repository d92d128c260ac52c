"""A copy of the package that a test may edit, and run in processes of its own."""

import os
import shutil
import subprocess
import sys

from tests.web.running import ROOT


class PackageCopy:
    def __init__(self, folder):
        self.folder = folder
        ignored = shutil.ignore_patterns("__pycache__")
        shutil.copytree(ROOT / "vaxdash", folder / "vaxdash", ignore=ignored)
        shutil.copytree(ROOT / "assets", folder / "assets")

    def write(self, name, source):
        path = self.folder / "vaxdash" / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(source, encoding="utf-8")

    def edit(self, name, old, new):
        source = (self.folder / "vaxdash" / name).read_text(encoding="utf-8")
        assert source.count(old) == 1
        self.write(name, source.replace(old, new))

    def python(self, *arguments, given=""):
        variables = {
            "PYTHONPATH": str(self.folder),
            "VAXDASH_CACHE_DIR": str(self.folder / "cache"),
        }
        # With no bytecode, since Python itself misses an edit of equal length within one second.
        done = subprocess.run(
            [sys.executable, "-B", *arguments],
            cwd=self.folder,
            env=os.environ | variables,
            input=given,
            capture_output=True,
            text=True,
        )
        assert done.returncode == 0, done.stderr
        return done.stdout
