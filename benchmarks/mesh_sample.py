"""Mesh a seeded sample of valid geometries, and count how many pass checkMesh.

python benchmarks/mesh_sample.py [COUNT] [SEED] [--3d | --cells]
"""

import random
import statistics
import sys
import tempfile
from pathlib import Path

from finbank.cases.plan.model import Case
from finbank.cases.plan.planning import plan_study
from finbank.cases.solve.meshing import check_mesh
from finbank.errors import FinbankError, InputError
from finbank.geometry.meshing.mesher import mesh_bank

SHAPES = ("woven", "straight", "wavy", "segmented", "custom")
SOLID_SHAPES = ("annular", "serrated", "plate", "wavy_plate", "perforated")
AIR = {"density": 1.2, "viscosity": 1.8e-5, "specific_heat": 1005, "conductivity": 0.026}
DIAMETER = 0.01


def _random_study(draw: random.Random, shape: str) -> dict:
    def length(low: float, high: float) -> float:
        return round(draw.uniform(low, high) * DIAMETER, 6)

    own = {
        "wavy": {"amplitude": length(0, 0.2), "wavelength": length(0.5, 2)},
        "segmented": {"gap": length(0.05, 1), "gap_position": round(draw.uniform(0.3, 0.7), 2)},
        "custom": {"points": [[x, length(-0.25, 0.25)] for x in (0, 0.35, 0.7, 1)]},
    }
    bank = {
        "layout": draw.choice(["inline", "staggered"]),
        "tube_diameter": DIAMETER,
        "rows": draw.randint(2, 5),
    }
    bank |= {"transverse_pitch": length(1.2, 4), "longitudinal_pitch": length(1.2, 4)}
    bank["tube_aspect_ratio"] = draw.choice([1, 1, round(draw.uniform(0.7, 2), 2)])
    fin = {"arrangement": "periodic", "shape": shape, "thickness": length(0.005, 0.05), **own.get(shape, {})}
    flow = {
        "fluid": AIR,
        "inlet_velocity": round(draw.uniform(1, 8), 1),
        "inlet_temperature": 293,
        "tube_temperature": 333,
    }
    study = {"bank": bank, "fin": fin, "flow": flow, "mesh": {"level": draw.choice(["coarse", "medium"])}}
    if shape in SOLID_SHAPES:
        height = length(0.1, 0.8)
        disc = {"diameter": DIAMETER + 2 * height}
        cuts = {"segment_height": round(height * draw.uniform(0.3, 1), 6), "segment_width": length(0.1, 0.3)}
        fin |= {"pitch": length(0.06, 0.5)} | {
            "annular": disc,
            "serrated": disc | cuts,
            "plate": {},
            "wavy_plate": {"amplitude": length(0, 0.25), "wavelength": draw.choice([None, length(0.5, 3)])},
            "perforated": {"hole_diameter": length(0.1, 1.2), "pitch": draw.choice([None, length(0.3, 2)])},
        }[shape]
        bank["tube_aspect_ratio"] = 1
        study["solver"] = {"domain": draw.choice(["bank", "cell"])}
        study["fin"] = {key: value for key, value in fin.items() if value is not None}
    return study


def sample_cases(
    count: int, seed: int, shapes: tuple[str, ...] = SHAPES, *, cells: bool = False
) -> list[Case]:
    """The shapes in turn; a draw that the study's checks refuse is drawn again."""
    draw, cases = random.Random(seed), []
    while len(cases) < count:
        study = _random_study(draw, shapes[len(cases) % len(shapes)])
        if cells:
            study["solver"] = {"domain": "cell", "time": draw.choice(["steady", "transient"])}
            study["fin"]["arrangement"] = draw.choice(["periodic", "symmetric"])
        try:
            cases += plan_study(study).cases
        except InputError:
            continue
    return cases


def main(count: int = 200, seed: int = 1, shapes: tuple[str, ...] = SHAPES, *, cells: bool = False) -> None:
    estimates, angles = [], []
    for case in sample_cases(count, seed, shapes, cells=cells):
        with tempfile.TemporaryDirectory() as folder:
            try:
                mesh = mesh_bank(case.mesh)
                angles.append(check_mesh(mesh, case.mesh, Path(folder))["non_orthogonality"])
            except FinbankError as error:
                print(f"{case.mesh.bank}: {error}", flush=True)
            else:
                estimates.append(case.mesh.estimated_cells() / len(mesh.cells) / case.mesh.layers)
    print(f"{len(angles)} of {count} pass; largest non-orthogonality {max(angles):.0f} degrees")
    print(
        f"estimated over real cells: {min(estimates):.2f} to {max(estimates):.2f}, "
        f"median {statistics.median(estimates):.2f}"
    )


if __name__ == "__main__":
    numbers = [int(word) for word in sys.argv[1:] if not word.startswith("--")]
    main(*numbers, shapes=SOLID_SHAPES if "--3d" in sys.argv else SHAPES, cells="--cells" in sys.argv)
