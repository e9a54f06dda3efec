import json
import os
import shutil
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

import pytest

CHECKOUT = Path(__file__).parents[2]


@dataclass
class Checkout:
    """A copy of the package and its workflow, which a test may edit."""

    root: Path

    @property
    def out(self):
        return self.root / "results" / "quick"

    def start(self, module, *arguments, **variables):
        return subprocess.Popen(
            [sys.executable, "-m", module, *map(str, arguments)],
            cwd=self.root,
            env={**os.environ, **variables},
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
            start_new_session=True,
        )

    def run(self, module, *arguments, code=0):
        process = self.start(module, *arguments)
        output = process.communicate()[0]
        assert process.returncode == code, output
        return output

    def verify(self, *arguments, code=0):
        return self.run("l1dp", "verify", "--cores", 1, *arguments, code=code)

    def edit(self, name, old, new):
        text = (self.root / name).read_text()
        assert old in text
        (self.root / name).write_text(text.replace(old, new))

    def verdicts(self):
        return json.loads((self.out / "verdicts.json").read_text())

    def cells(self):
        """When each cell was written."""
        return {path.name: path.stat().st_mtime_ns for path in self.out.glob("cells/*.json")}

    def products(self):
        """The bytes of all that a reader gets."""
        paths = [self.out / "verdicts.json", self.out / "report.html"]
        return {path.name: path.read_bytes() for path in (*paths, *self.out.glob("figures/[!.]*"))}

    def copy(self, root):
        shutil.copytree(self.root, root, dirs_exist_ok=True)
        return Checkout(root)


@pytest.fixture(scope="session")
def new_checkout(tmp_path_factory):
    """Copy the package; with `toy`, cheap claims replace the paper's."""

    def make(*, toy):
        root = tmp_path_factory.mktemp("a copy")
        for name in ("l1dp", "experiments", "profiles"):
            shutil.copytree(CHECKOUT / name, root / name, ignore=shutil.ignore_patterns("*.part"))
        for name in ("Snakefile", "environment.yml"):
            shutil.copy2(CHECKOUT / name, root)
        if toy:
            for path in (*root.glob("l1dp/claims/*.py"), *root.glob("experiments/grids/*")):
                if path.name not in ("__init__.py", "base.py"):
                    path.unlink()
            shutil.copytree(Path(__file__).with_name("toy"), root, dirs_exist_ok=True)
        return Checkout(root)

    return make
