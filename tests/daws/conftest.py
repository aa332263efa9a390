"""Real hosts, driven with no person present. `cargo xtask hosts` installs them and names the bundles."""

import os
import shutil
from pathlib import Path

import pytest
from desk import Desk

collect_ignore_glob = [] if "HARMOSCOPE_BUNDLES" in os.environ else ["test_*.py"]


@pytest.fixture
def desk(tmp_path):
    """A user's home folder with both bundles installed, and the programs that run in it."""
    bundles = Path(os.environ["HARMOSCOPE_BUNDLES"])
    shutil.copytree(bundles / "Harmoscope.vst3", tmp_path / ".vst3/Harmoscope.vst3")
    (tmp_path / ".clap").mkdir()
    shutil.copy2(bundles / "Harmoscope.clap", tmp_path / ".clap")
    with Desk(tmp_path) as desk:
        yield desk
