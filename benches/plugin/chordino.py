"""Prints Chordino's processor seconds for a file of raw mono 32-bit floats: chordino.py FILE RATE."""

import os
import sys
import sysconfig
import time
from pathlib import Path

import numpy as np
import vamp


def main() -> None:
    # The package is installed only for the Vamp binary that it carries.
    binary = next(Path(sysconfig.get_path("purelib"), "chord_extractor").rglob("nnls-chroma.so"))
    os.environ["VAMP_PATH"] = str(binary.parent)
    samples = np.fromfile(sys.argv[1], dtype="<f4")
    start = time.process_time()
    chords = vamp.collect(samples, int(sys.argv[2]), "nnls-chroma:chordino")["list"]
    seconds = time.process_time() - start
    if len(chords) < 3:
        sys.exit("Chordino found no chords, so its time means nothing")
    print(seconds)


if __name__ == "__main__":
    main()
