"""Runs Glauber Lab's experiments, and reads their tables into pandas. See docs/python.md in the manual.

    import glauber_lab as lab
    lab.run({"model": {"theta": 0.9, "delta": 0.1}, "time": {"end": 100}}, "quench.glauber")
    series = lab.table("quench.glauber")
"""

import io
import json
import os
import shutil
import warnings
from pathlib import Path
from subprocess import PIPE, Popen

import pandas as pd


def find_command():
    """The command that this file came with. A copy elsewhere uses the one on the PATH."""
    home = Path(__file__).resolve().parent.parent
    script = home / "dist" / "glauber.js"
    if script.exists():
        return ["node", str(script)]
    return [shutil.which("glauber", path=str(home / "command")) or shutil.which("glauber") or "glauber"]


COMMAND = find_command()


class GlauberError(RuntimeError):
    """The command failed. The message is its own."""


def call(*words, stdin=""):
    """Runs the command and returns what it printed."""
    command = [*COMMAND, *map(str, words), "--quiet"]
    with Popen(command, stdin=PIPE, stdout=PIPE, stderr=PIPE, encoding="utf-8") as process:
        try:
            printed, message = process.communicate(stdin)
        except KeyboardInterrupt:
            # Lets the command save its progress, where subprocess.run would kill it.
            if os.name == "posix":
                process.terminate()
            process.wait()
            raise
    if process.returncode != 0:
        raise GlauberError(message.strip() or f"glauber ended with status {process.returncode}.")
    if message:
        warnings.warn(message.strip(), stacklevel=3)
    return printed


def plain(value):
    """NumPy's arrays and numbers, and any range, zip or the like, as JSON takes them."""
    return value.tolist() if hasattr(value, "tolist") else list(value)


def run(experiment, path, force=False):
    """Runs a dict with the keys of an experiment file, and saves the project at path."""
    text = json.dumps(experiment, default=plain)
    call("run", "-", "-o", path, "--force" if force else "--resume", stdin=text)


def table(path, name="series", *options):
    """One table of a project, as a DataFrame. The options are those of glauber export."""
    text = call("export", path, "--table", name, *options)
    return pd.read_csv(io.StringIO(text), float_precision="round_trip")
