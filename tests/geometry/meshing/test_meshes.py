import math
import threading
from dataclasses import replace

import numpy as np
import pytest
from mesh_sample import sample_cases
from studies import one_case

from finbank.cases.foam.openfoam import CaseError
from finbank.cases.plan.domain import cell_of
from finbank.cases.solve.meshing import check_mesh
from finbank.geometry.meshing.mesh import Mesh, signed_areas
from finbank.geometry.meshing.mesher import mesh_bank

WOVEN = {"fin__arrangement": "periodic", "flow__inlet_velocity": 3, "solver__turbulence": "realizableKE"}


@pytest.mark.parametrize(
    ("rows", "pitch", "thickness"),
    [(2, 1.1, 0.005), (3, 1.25, 0.02), (5, 3, 0.005), (2, 4, 0.05), (1, 1.25, None)],
)
def test_awkward_banks_pass_check_mesh_with_the_right_areas(tmp_path, rows, pitch, thickness):
    sizes = {
        "bank__rows": rows,
        "bank__transverse_pitch": pitch / 100,
        "bank__longitudinal_pitch": pitch / 100,
    }
    fin = {"fin__thickness": thickness / 100} if thickness else {"fin__arrangement": "none"}
    spec = one_case(**WOVEN | sizes | fin).mesh
    mesh = mesh_bank(spec)
    assert check_mesh(mesh, spec, tmp_path)["non_orthogonality"] < 70
    assert "defaultFaces" not in (tmp_path / "log.checkMesh").read_text()
    assert mesh.is_triangle.mean() < 0.2

    areas = signed_areas(mesh.points[mesh.cells]) / 1e-4 / spec.share
    assert areas.sum() == pytest.approx(pitch * ((rows - 1) * pitch + 21) - rows * math.pi / 4, rel=0.002)
    width = 1 + (thickness or 0)  # of the circles that the sheet's centre line follows
    sheet = (rows - 1) * (math.sqrt(pitch**2 - width**2) + width * math.asin(width / pitch))
    assert areas[mesh.fluid_cells :].sum() == pytest.approx(sheet * (thickness or 0), rel=0.002)


@pytest.mark.parametrize("case", sample_cases(10, seed=5), ids=lambda case: case.name)
def test_a_sample_of_shapes_passes_check_mesh(tmp_path, case):
    mesh = mesh_bank(case.mesh)
    assert check_mesh(mesh, case.mesh, tmp_path)["skewness"] < 4
    assert case.mesh.estimated_cells() == pytest.approx(len(mesh.cells), rel=0.5)


@pytest.mark.parametrize("case", sample_cases(10, seed=7), ids=lambda case: case.name)
def test_a_sample_of_cells_repeats_and_passes_check_mesh(tmp_path, case):
    bank = case.mesh.bank
    mirrored = bank.layout == "inline" and not case.mesh.half
    cell = cell_of(bank, mirrored=mirrored, steady=False, les=bank.fin.shape == "woven")
    spec = replace(case.mesh, cell=cell, half=False, parts=2)
    mesh = mesh_bank(spec)
    assert check_mesh(mesh, spec, tmp_path)["skewness"] < 4
    a_tube = bank.transverse_pitch * bank.longitudinal_pitch - math.pi / 4 * bank.aspect_ratio
    area = signed_areas(mesh.points[mesh.cells]).sum() / bank.diameter**2
    assert area == pytest.approx(cell.rows * cell.columns * a_tube, rel=0.005)


@pytest.mark.parametrize("parts", [1, 2, 3, 4])
def test_a_cut_across_a_slanted_sheet_joins_fluid_to_fluid(parts):
    bank = {"bank__layout": "staggered", "bank__transverse_pitch": 0.015, "bank__longitudinal_pitch": 0.0125}
    case = one_case(**WOVEN | bank, bank__rows=10, fin__thickness=0.00019, solver__domain="cell")
    mesh = mesh_bank(replace(case.mesh, parts=parts))
    inlet, outlet = (mesh.edges.owner[mesh.edges.find(mesh.patches[end])] for end in ("inlet", "outlet"))
    assert np.array_equal(inlet < mesh.fluid_cells, outlet < mesh.fluid_cells)


def test_levels_refine_uniformly_at_one_wall_cell():
    meshes = [mesh_bank(one_case(**WOVEN, mesh__level=level).mesh) for level in ("coarse", "fine")]
    assert meshes[1].fluid_cells == 4 * meshes[0].fluid_cells
    first_cells = [
        np.median(mesh.normal_distances(mesh.fin_surface, mesh.edges.owner[mesh.fin_surface]))
        for mesh in meshes
    ]
    assert first_cells[1] == pytest.approx(first_cells[0], rel=0.02)


def test_a_bad_mesh_is_refused_though_check_mesh_exits_with_zero(tmp_path):
    spec = one_case().mesh
    mesh = mesh_bank(spec)
    points = mesh.points.copy()
    points[mesh.cells[len(mesh.cells) // 2, 0]] += 0.003
    with pytest.raises(CaseError, match=r"checkMesh refuses the mesh: .+"):
        check_mesh(replace(mesh, points=points), spec, tmp_path)


def test_meshing_works_off_the_main_thread_and_survives_its_file(tmp_path):
    made = []
    thread = threading.Thread(target=lambda: made.append(mesh_bank(one_case(**WOVEN).mesh)))
    thread.start()
    thread.join()
    made[0].save(tmp_path / "mesh.vtu")
    loaded = Mesh.load(tmp_path / "mesh.vtu")
    assert np.array_equal(loaded.points[loaded.cells], made[0].points[made[0].cells])
    assert all(np.array_equal(loaded.patches[name], pairs) for name, pairs in made[0].patches.items())
    assert (loaded.fluid_cells, list(loaded.root_gaps)) == (made[0].fluid_cells, list(made[0].root_gaps))


@pytest.mark.parametrize(
    ("layout", "across", "along"), [("staggered", 0.01979, 0.01633), ("inline", 0.02271, 0.02716)]
)
def test_woven_rows_that_differ_in_the_sixth_digit_still_repeat(layout, across, along):
    bank = {"bank__layout": layout, "bank__transverse_pitch": across, "bank__longitudinal_pitch": along}
    case = one_case(**WOVEN | bank | {"bank__rows": 10, "fin__thickness": 0.0002, "solver__domain": "cell"})
    mesh = mesh_bank(case.mesh)
    inlet, outlet = (mesh.points[mesh.patches[name]].mean(axis=1) for name in ("inlet", "outlet"))
    assert outlet - inlet == pytest.approx(np.tile([case.mesh.rows * along, 0], (len(inlet), 1)))
