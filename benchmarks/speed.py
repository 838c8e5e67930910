"""lifecheck's speed, beside other libraries on the same work.

    pip install ".[bench]" && python benchmarks/speed.py [library] [market] [start] [risk]

It needs Linux or macOS, for the memory of a process.
"""

import compileall
import json
import os
import platform
import subprocess
import sys
import tempfile
import time
from functools import partial
from itertools import product
from pathlib import Path

import numpy as np
from peers import PEERS, values

import lifecheck

COMMAND = [str(Path(sys.executable).with_name("lifecheck"))]
BASIS = lifecheck.load_basis("iar2012", annuity={"timing": "advance", "frequency": 12})


def timed(work, repeats=5):
    """The median of several runs, in seconds."""
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return float(np.median(times))


def run(*command):
    """The peak memory of the largest process, in MB. A small launcher keeps this script's own memory out of it."""
    launcher = (
        "import resource, subprocess, sys; subprocess.run(sys.argv[1:], check=True, stdout=-3, stderr=-3);"
        "print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)"
    )
    peak = subprocess.check_output([sys.executable, "-S", "-c", launcher, *map(str, command)])
    return int(peak) / (1e6 if sys.platform == "darwin" else 1e3)


def lives(count):
    """Annuities that all differ: each has an interest rate of its own."""
    rng = np.random.default_rng(0)
    return {
        "life": rng.choice(["male", "female"], count),
        "age": rng.integers(50, 91, count),
        "year": rng.integers(2012, 2062, count),
        "interest": rng.uniform(0.005, 0.08, count),
    }


def fastest_peer():
    """A function that words a rate as a multiple of the fastest peer's, with whole tables and with cut ones."""
    work = lives(300)
    ours, best = lifecheck.annuity(BASIS, method="woolhouse", **work), {False: 0, True: 0}
    rows = list(zip(*(column.tolist() for column in work.values()), strict=True))
    for (name, peer), cut in product(PEERS.items(), best):
        gap = np.abs(np.array(values(peer, rows, cut)) / ours - 1).max()
        assert gap < 1e-6, f"{name} disagrees by {gap:.1e}"
        rate = len(rows) / timed(partial(values, peer, rows, cut))
        best[cut] = max(best[cut], rate)
        print(f"{name}, {'cut' if cut else 'whole'} table: {rate:,.0f} a second; values agree within {gap:.0e}")
    return lambda rate: f"{rate:,.0f} a second ({rate / best[False]:,.0f}x; {rate / best[True]:,.0f}x on cut tables)"


def library(peer):
    for label, count, terms in [
        ("Woolhouse, as the peers", 500_000, {"method": "woolhouse"}),
        ("the same, with warn=False", 500_000, {"method": "woolhouse", "warn": False}),
        ("exact monthly", 500_000, {}),
        ("exact monthly, 10 years certain", 500_000, {"guarantee": 10}),
        ("exact monthly, last survivor", 100_000, {"second_age": 62}),
        ("exact monthly, instalment refund", 30_000, {"guarantee": "instalment-refund"}),
        ("exact monthly, cash refund", 30_000, {"guarantee": "cash-refund"}),
    ]:
        work = lives(count)
        rate = count / timed(lambda work=work, terms=terms: lifecheck.annuity(BASIS, **work, **terms))
        print(f"library, {label}: {peer(rate)}")


def write_market(folder, filings):
    """Made-up filings of 1,000 rates, each at an interest rate of its own."""
    grid = np.meshgrid(["male", "female"], range(41, 91), range(2026, 2051, 5), [0, 10], indexing="ij")
    life, age, year, guarantee = (axis.ravel() for axis in grid)
    keys = [",".join(map(str, row)) for row in zip(life, age, year, guarantee, strict=True)]
    for number in range(filings):
        interest, own = 0.01 + number / 100_000, folder / f"{number:04}"
        value = lifecheck.annuity(BASIS, age, life=life, year=year, guarantee=guarantee, interest=interest, warn=False)
        own.mkdir(parents=True)
        lines = (f"{key},{rate:.2f}\n" for key, rate in zip(keys, 1000 / 12 / value, strict=True))
        (own / "rates.csv").write_text("life,age,year,guarantee,rate\n" + "".join(lines))
        terms = "annuity: {timing: advance, frequency: 12}\nfiled: {rates: rates.csv}\n"
        (own / "filing.yaml").write_text(f"extends: iar2012\ninterest: {interest}\n{terms}")


def market(peer):
    with tempfile.TemporaryDirectory() as name:
        small, large = Path(name, "small"), Path(name, "large")
        write_market(small, 400), write_market(large, 4000)
        for form in ("table", "json", "csv"):
            check = [*COMMAND, "check", "--format", form]
            peaks, times = [], []
            for folder in [small, small, large] * 3:  # in turn, so that both meet the same noise
                times.append(timed(lambda c=[*check, folder], peaks=peaks: peaks.append(run(*c)), 1))
            seconds, longer = np.median(np.reshape(times, (3, 3))[:, :2]), np.median(times[2::3])
            rate = 400_000 / seconds
            print(
                f"check, {form}: 400 filings in {seconds:.2f} s, {peer(rate)};"
                f" 4,000 take {longer / seconds:.1f} times as long, with a peak of {max(peaks):,.0f} MB"
            )


def start(_):
    commands = [
        [sys.executable, "-c", "import numpy, typer, yaml, rich"],
        [*COMMAND, "rule-of-thumb", "--table", "elt15-male"],
    ]
    pairs = [
        [timed(lambda c=c: subprocess.run(c, check=True, capture_output=True), 1) for c in commands] for _ in range(30)
    ]
    bare, ours = np.median(pairs, axis=0)
    print(f"rule-of-thumb: {1000 * ours:.0f} ms, {ours / bare:.2f} times the bare import ({1000 * bare:.0f} ms)")


def risk(_):
    for basis in ("us-female", "us-male"):
        command = [*COMMAND, "quantiles", "--basis", basis, "--levels", "0.005,0.05,0.5,0.95,0.995", "--simulations"]
        quick, slow = (timed(lambda c=[*command, paths]: run(*c), 3) for paths in ("0", "100000"))
        rows = json.loads(
            subprocess.run([*command, "500000", "--format", "json"], capture_output=True, check=True).stdout
        )["rows"]
        first, paper = (max(abs(row[f"{way}_error_pct"]) for row in rows) for way in ("first_order", "comonotonic"))
        print(
            f"quantiles, {basis}, 8 ages: {quick:.2f} s without simulation, {slow:.2f} s with 100,000 paths;"
            f" worst error against 500,000 paths: first order {first:.2f}%, comonotonic {paper:.0f}%"
        )


if __name__ == "__main__":
    compileall.compile_dir(Path(lifecheck.__file__).parent, quiet=1)
    print(f"Python {platform.python_version()}, NumPy {np.__version__}, {platform.machine()}, {os.cpu_count()} cores")
    peer = fastest_peer()
    for part in (library, market, start, risk):
        if part.__name__ in sys.argv[1:] or len(sys.argv) == 1:
            part(peer)
