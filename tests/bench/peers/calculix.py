"""The cantilever in CalculiX: calculix.py E3|E3d SIZE

Writes a deck of C3D8 bricks, and runs ccx on it with its fastest solver here, conjugate gradients
with incomplete Cholesky. Only ccx is timed. It chooses its own tolerance, and prints seven digits.
"""
import itertools
import math
import resource
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import Iterator

STEP = """*BOUNDARY
ROOT,1,3
*MATERIAL,NAME=M
*ELASTIC
1000.,0.3
*DENSITY
1.
*SOLID SECTION,ELSET=EALL,MATERIAL=M
*STEP
*STATIC,SOLVER=ITERATIVE CHOLESKY
*DLOAD
EALL,GRAV,0.001,0.,0.,-1.
*NODE PRINT,NSET=NALL
U
*END STEP
"""


def deck(n: int, amplitude: float) -> Iterator[str]:
    def node(i: int, j: int, k: int) -> int:
        return 1 + k + (n + 1) * (j + (n + 1) * i)

    yield "*NODE,NSET=NALL"
    for place in itertools.product(range(10 * n + 1), range(n + 1), range(n + 1)):
        shift = amplitude * math.prod(math.sin(2 * math.pi * step / n) for step in place)
        yield f"{node(*place)}," + ",".join(f"{step / n + shift:.14f}" for step in place)
    yield "*ELEMENT,TYPE=C3D8,ELSET=EALL"
    for number, (i, j, k) in enumerate(itertools.product(range(10 * n), range(n), range(n)), 1):
        corners = [node(i + a, j + b, k + c)
                   for c in (0, 1) for a, b in ((0, 0), (1, 0), (1, 1), (0, 1))]
        yield ",".join(map(str, [number, *corners]))
    yield f"*NSET,NSET=ROOT,GENERATE\n1,{node(0, n, n)}"
    yield STEP


def main(workload: str, size: str) -> None:
    with tempfile.TemporaryDirectory() as folder:
        job = Path(folder, "job")
        amplitude = 0.05 if workload.endswith("d") else 0
        job.with_suffix(".inp").write_text("\n".join(deck(int(size), amplitude)))
        start = time.perf_counter()
        log = subprocess.run(["ccx", "job"], cwd=folder, text=True, capture_output=True)
        seconds = time.perf_counter() - start
        if log.returncode != 0 or "*ERROR" in log.stdout:
            sys.exit(log.stdout + log.stderr)
        rows = [line.split() for line in job.with_suffix(".dat").read_text().splitlines()]
    deflections = [float(row[3]) for row in rows if len(row) == 4]
    kibibytes = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss
    print(f" dofs = {3 * len(deflections)}\n value = {min(deflections):.6e}\n"
          f" process seconds = {seconds:.3f}\n total peak MiB = {kibibytes / 1024:.0f}")


if __name__ == "__main__":
    main(*sys.argv[1:])
