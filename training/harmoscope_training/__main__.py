"""Trains the networks, and writes them to assets/. See training/README.md."""

import argparse
import multiprocessing
import os
import time
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

from . import bridge, corpus, progressions, recipe
from .sound.sampler import DRUMS
from .sound.soundfont import TRAINING_FONTS


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m harmoscope_training", description=__doc__)
    parser.add_argument("corpus", type=Path, help=f"the folder with {', '.join(corpus.FOLDERS)}")
    parser.add_argument(
        "--work",
        type=Path,
        default=bridge.ROOT / "target" / "training",
        help="where finished stages are kept, so that a run can go on after a stop (5 GB)",
    )
    parser.add_argument(
        "--start", type=Path, help="a folder of weights to go on from, in place of random ones"
    )
    parser.add_argument(
        "--size",
        choices=recipe.SIZES,
        default="full",
        help="a trial runs every stage briefly, and writes its weights under the work folder",
    )
    parser.add_argument("--jobs", type=int, default=os.cpu_count(), help="cores to use")
    arguments = parser.parse_args()
    for needed in (*(arguments.corpus / folder for folder in corpus.FOLDERS), *TRAINING_FONTS, DRUMS):
        if not needed.exists():
            parser.error(f"{needed}: not found")

    started = time.monotonic()
    out = bridge.ROOT if arguments.size == "full" else arguments.work
    run = recipe.Run(arguments.corpus, arguments.work, out, recipe.SIZES[arguments.size], arguments.start)
    run.work.mkdir(parents=True, exist_ok=True)
    bridge.build()
    # Each job has one thread, so that the weights do not depend on the number of cores.
    os.environ["OMP_NUM_THREADS"] = os.environ["OPENBLAS_NUM_THREADS"] = "1"
    spawning = multiprocessing.get_context("spawn")
    with ProcessPoolExecutor(arguments.jobs, spawning) as pool:
        recipe.read_corpus(run)
        recordings = pool.submit(recipe.prepare_recordings, run)
        list(pool.map(recipe.render, [run] * run.size.shards, range(run.size.shards)))
        recordings.result()
        for job in [pool.submit(recipe.train_audio, run), pool.submit(recipe.train_midi, run)]:
            job.result()
    # The key and beat networks learn from what the new chord network hears, so that must be built in first.
    bridge.build()
    with ProcessPoolExecutor(arguments.jobs, spawning) as pool:
        for job in [pool.submit(recipe.train_key, run), pool.submit(recipe.train_beats, run)]:
            job.result()
    progressions.export(run.corpus, out)
    print(f"Wrote {out / 'assets'} in {(time.monotonic() - started) / 60:.0f} minutes.")


if __name__ == "__main__":
    main()
