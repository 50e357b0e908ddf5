"""The flow through a periodic cell: a body force holds its rate, and the walls' drag gives its dp."""

from typing import Any

import numpy as np

from finbank.cases.foam.foam_files import write_dictionary
from finbank.cases.foam.foam_mesh import FoamMesh
from finbank.cases.foam.march import Control, March
from finbank.cases.records import History
from finbank.cases.solve import numerics
from finbank.cases.solve.flow import SAMPLE_EVERY, Drive, chunk_for
from finbank.cases.solve.flow_fields import poly_mesh, volume_mesh
from finbank.cases.specs import FlowSpec
from finbank.geometry.meshing.mesh import Mesh
from finbank.geometry.shapes import lanes_are_joined


def period(spec: FlowSpec) -> float:
    return spec.mesh.rows * spec.mesh.bank.longitudinal_pitch * spec.diameter


def cell_monitors(poly: FoamMesh, every: int) -> dict[str, Any]:
    return {
        "drag": numerics.drag(poly.patches, every),
        "flowRate": numerics.patch_monitor("outlet", "phi", every, operation="sum"),
    }


def jump(values: Any, start: float) -> dict[str, dict[str, Any]]:
    """The conditions by which a field falls by `values` on its way from the outlet back to the inlet."""
    condition = {"type": "fixedJump", "patchType": "cyclic", "value": start}
    return {"inlet": condition | {"jump": values}, "outlet": condition}


def advance_cell(spec: FlowSpec, poly: FoamMesh, march: March) -> History:
    """One chunk. Its readings gain the kinematic `dp` of `bank.rows` rows, and the `flow` over its aim."""
    fluid_area = poly.volumes.sum() / spec.depth
    # The force holds the mean over the volume, which the flux through the ends follows only nearly.
    speed = march.state.setdefault("drive", float(spec.volume_flow * period(spec) / fluid_area))
    force = {"type": "meanVelocityForce", "selectionMode": "all", "fields": ["U"]}
    forces = {"along": force | {"Ubar": [speed, 0.0, 0.0]}}
    if spec.cyclic and lanes_are_joined(spec.mesh.bank):  # a real bank's casing holds its mean flow straight
        forces["across"] = force | {"Ubar": [0.0, 1e-9 * speed, 0.0]}
    write_dictionary(march.folder / "constant/fvOptions", forces)
    readings = march.advance()
    flows = np.array(readings.pop("flowRate")) / (spec.volume_flow * spec.depth)
    length = period(spec) * spec.mesh.bank.rows / spec.mesh.rows
    drops = np.array(readings["drag"]) / (fluid_area * spec.depth) * length
    march.state["drive"] = speed / float(np.clip(np.mean(flows[len(flows) // 2 :]), 0.98, 1.02))
    return readings | {"dp": drops.tolist(), "flow": flows.tolist()}


class Periodic(Drive):
    judged = ("dp", "approach")

    def poly(self, spec: FlowSpec, mesh: Mesh) -> FoamMesh:
        if spec.mesh.body:
            return volume_mesh(spec, mesh, "fluid")
        return poly_mesh(spec, mesh, "fluid", layered=False)

    def control(self, spec: FlowSpec, poly: FoamMesh) -> Control:
        # theta falls by one from period to period. It shows whether the flow still moves the heat.
        functions = {
            "theta": numerics.scalar_transport("theta", spec, every=SAMPLE_EVERY),
            "meanTheta": numerics.volume_mean("theta", SAMPLE_EVERY),
            **cell_monitors(poly, SAMPLE_EVERY),
        }
        return Control("simpleFoam", chunk_for(poly), functions, periodic_mesh=poly)

    def ends(self) -> dict[str, dict[str, dict[str, Any]]]:
        return {"theta": jump(1.0, 0.0)}

    def advance(self, spec: FlowSpec, poly: FoamMesh, march: March) -> History:
        readings = advance_cell(spec, poly, march)
        # theta's own mean may lie near zero, where its relative drift says nothing.
        return readings | {"approach": [1 - theta for theta in readings["meanTheta"]]}

    def drift(self, spec: FlowSpec, march: March) -> float:
        """The force is still being trimmed while the flow is off its aim."""
        return max(super().drift(spec, march), abs(march.state["history"].get("flow", [1.0])[-1] - 1))
