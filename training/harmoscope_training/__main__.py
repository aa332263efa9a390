"""Trains the three networks from nothing, and writes them to assets/. See training/README.md."""

import argparse
import multiprocessing
import os
import time
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

from . import bridge, corpus, recipe
from .sound.soundfont import TRAINING_FONTS


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m harmoscope_training", description=__doc__)
    parser.add_argument("corpus", type=Path, help="the folder with audio/songs-train and midi/pop-train")
    parser.add_argument(
        "--work",
        type=Path,
        default=bridge.ROOT / "target" / "training",
        help="where finished stages are kept, so that a run can go on after a stop (3 GB)",
    )
    parser.add_argument("--jobs", type=int, default=os.cpu_count(), help="cores to use")
    arguments = parser.parse_args()
    for needed in (*corpus.folders(arguments.corpus), *TRAINING_FONTS):
        if not needed.exists():
            parser.error(f"{needed}: not found")

    started = time.monotonic()
    places = recipe.Places(arguments.corpus, arguments.work)
    places.work.mkdir(parents=True, exist_ok=True)
    bridge.build()
    # Each job has one thread, so that the weights do not depend on the number of cores.
    os.environ["OMP_NUM_THREADS"] = os.environ["OPENBLAS_NUM_THREADS"] = "1"
    spawning = multiprocessing.get_context("spawn")
    with ProcessPoolExecutor(arguments.jobs, spawning) as pool:
        recipe.read_pop(places)
        recordings = pool.submit(recipe.prepare_corpus, places)
        list(pool.map(recipe.render, [places] * recipe.SHARDS, range(recipe.SHARDS)))
        recordings.result()
        for job in [pool.submit(recipe.train_audio, places), pool.submit(recipe.train_midi, places)]:
            job.result()
    # The key network learns from what the new chord network hears, so that must be built in first.
    bridge.build()
    with ProcessPoolExecutor(1, spawning) as pool:
        pool.submit(recipe.train_key, places).result()
    print(f"Wrote assets/*.weights in {(time.monotonic() - started) / 60:.0f} minutes.")


if __name__ == "__main__":
    main()
