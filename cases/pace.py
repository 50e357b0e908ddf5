"""How unsteady runs divide their time, in diameters over the gap velocity."""

from finbank.geometry.meshing.spec import MeshSpec

BATCH_TIME = 8.0  # a vortex is shed about every four
BASE_TIME_STEP = 0.08  # divided by the mesh level's parts


def pass_time(mesh: MeshSpec) -> float:
    """For the fluid to pass the meshed rows; a short bank's wake still needs some shedding periods."""
    return max(mesh.rows * mesh.bank.longitudinal_pitch, 2 * BATCH_TIME)
