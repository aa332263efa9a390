"""The CLAP in clap-validator, which no package registry has."""

import shutil

import pytest

HOW = "install it with `cargo install --git https://github.com/free-audio/clap-validator --locked`"


@pytest.mark.skipif(not shutil.which("clap-validator"), reason=f"clap-validator is not on the PATH: {HOW}")
def test_both_plugins_are_valid(desk):
    desk.run("clap-validator", "validate", desk.clap, seconds=1800)
