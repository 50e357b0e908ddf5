import json
import re

import pytest
from studies import ROOT, finbank, one_case, study, write_study

from finbank.cases.plan.model import Plan
from finbank.cases.plan.planning import plan_file, plan_study
from finbank.errors import InputError

TEXT = (ROOT / "config/study.yaml").read_text()
FIN = {"fin__arrangement": "periodic"}


def names(plan):
    return [case.name for case in plan.cases]


def planned(tmp_path, text, encoding="utf-8"):
    (tmp_path / "study.yaml").write_bytes(text.encode(encoding))
    return plan_file(tmp_path / "study.yaml")


def test_default_study():
    plan = plan_file(ROOT / "config/study.yaml")
    assert len(plan.cases) == 12
    assert plan.swept == ["arrangement", "inlet_velocity_m_s"]
    assert plan.cases[0].heat.flow.reynolds == pytest.approx(3 * 1.9 / 0.9 * 0.0105 / 1.51e-5, rel=0.002)
    assert len({case.records["mesh"] for case in plan.cases}) == 8
    assert names(Plan.from_dict(json.loads(json.dumps(plan.to_dict())))) == names(plan)


@pytest.mark.parametrize(
    "file", [f for f in sorted(ROOT.glob("examples/*.yaml")) if "\nbank:" in f.read_text()], ids=str
)
def test_example_studies_are_valid(file):
    assert plan_file(file).cases


@pytest.mark.parametrize(
    ("old", "new", "encoding"),
    [
        ("\n", "\r\n", "utf-16"),
        ("10.5 mm", "10,5 mm", "utf-8-sig"),
        ("10.5 mm", "1.05e-2", "utf-8"),
        ("rows: 10", "Rows: 010", "utf-8"),
        ("293 K", "19.85 °C", "cp1252"),
        ("realizableKE ", "REALIZABLEKE ", "utf-8"),
        ("material: aluminium", "material: {conductivity: 202}", "utf-8"),
        ("[3, 4, 5, 6]", "[3, 4 m/s, 18 km/h, 6, 3.0]", "utf-8"),
    ],
)
def test_a_file_as_people_save_it_gives_the_same_cases(tmp_path, old, new, encoding):
    assert names(planned(tmp_path, TEXT.replace(old, new), encoding)) == names(planned(tmp_path, TEXT))


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("293 K", "20", "flow.inlet_temperature.*20 degC"),
        ("10.5 mm", "10.5", "bank.tube_diameter.*`10.5 mm`"),
        ("transverse_pitch: 19.95 mm", "transverse_pitch: 19.95", "transverse_pitch.*`19.95 mm`"),
        ("0.2 mm", "0.2", "fin.thickness.*`0.2 mm`"),
        ("transverse_pitch: 19.95 mm", "transverse_pitch: 10 mm", "bank.transverse_pitch.*10.5 mm.*10 mm"),
        ("rows: 10", "rows: 1", "bank.rows.*needs 2 rows"),
        ("rows: 10", "rows: 100000", "bank.rows.*200"),
        ("rows: 10", "rows: off", "bank.rows"),
        ("rows: 10", "rows: 10\n  rows: 4", "rows"),
        ("rows: 10", "row: 10", "did you mean `rows`"),
        ("[3, 4, 5, 6]", ".nan", "flow.inlet_velocity"),
        ("[3, 4, 5, 6]", "[3, -4]", "flow.inlet_velocity.*above zero"),
        ("[3, 4, 5, 6]", "[]", "flow.inlet_velocity.*empty"),
        ("[3, 4, 5, 6]", str(list(range(1, 2000))), "5,997 cases"),
        ("333 K", "293 K", "no heat flows"),
        ("fluid: air", "fluid: R134a\n  pressure: 8 bar", "flow.fluid.*changes phase"),
        ("version: 1", "version: 2", "version"),
        ("layout: inline", "layout: staggered", "fin.arrangement.*cannot mirror"),
        ("shape: woven", "shape: wavy", "fin.amplitude.*required"),
        ("shape: woven", "gap: 1 mm", "fin.gap.*`segmented`"),
        ("  arrangement: [none, periodic, symmetric]\n", "", "fin.arrangement.*required"),
        ("level: medium", "level: fine\n  max_cells: 1000", "mesh.max_cells.*1,000"),
        ("time: steady", "ranks: [1, 2]", "solver.ranks.*one value"),
    ],
    ids=lambda text: text[:24],
)
def test_bad_input_names_file_key_and_cause(tmp_path, old, new, message):
    with pytest.raises(InputError, match=re.compile(f"study.yaml: .*{message}", re.DOTALL)):
        planned(tmp_path, TEXT.replace(old, new))


def test_the_command_exits_with_2_and_starts_nothing(tmp_path):
    file = write_study(tmp_path / "study.yaml", bank__longitudinal_pitch=[0.019, 0.005])
    done = finbank("run", file, "--out", tmp_path / "out")
    assert done.returncode == 2
    assert done.stderr.startswith(f"error: {file}: bank.longitudinal_pitch")
    assert not (tmp_path / "out").exists()


def test_a_bare_bank_is_not_repeated_for_each_fin():
    changes = {
        "fin__thickness": ["0.1 mm", "0.2 mm"],
        "fin__shape": ["woven", "wavy"],
        "fin__amplitude": [5e-4, 1e-3],
    }
    plan = plan_study(study(fin__arrangement=["none", "periodic"], **changes))
    assert len(plan.cases) == 1 + 2 * (1 + 2)
    assert plan.cases[0].settings["fin_thickness_m"] is None


@pytest.mark.parametrize(
    ("changes", "rows"),
    [
        ({}, 4),
        ({"bank__longitudinal_pitch": 0.03}, 2),
        ({"bank__layout": "staggered"}, 2),
        ({"fin__arrangement": "periodic"}, 2),
        ({"fin__arrangement": "periodic", "bank__longitudinal_pitch": 0.015}, 8),
        ({"bank__longitudinal_pitch": 0.015}, 8),
        ({"fin__arrangement": "periodic", "fin__shape": "segmented"}, 4),
    ],
)
def test_les_of_close_rows_in_line_leaves_the_jets_room_to_meander(changes, rows):
    given = {"bank__longitudinal_pitch": 0.019, "bank__rows": 10, "fin__thickness": 0.0002}
    assert one_case(**given | changes, solver__turbulence="LES").mesh.cell.rows == rows


def test_les_of_a_fast_flow_has_twice_the_layers_with_and_without_fins():
    given = {"fin__arrangement": ["none", "periodic"], "fin__thickness": 0.0002, "bank__rows": 10}
    given |= {"flow__inlet_velocity": [3, 12], "solver__turbulence": "LES", "mesh__level": "coarse"}
    cases = plan_study(study(**given)).cases
    assert sorted((case.heat.flow.reynolds > 10_000, case.mesh.layers) for case in cases) == [
        *[(False, 12)] * 2,
        *[(True, 24)] * 2,
    ]


def test_a_mesh_study_holds_the_wall_cell_and_checks_it_apart():
    plan = plan_study(
        study(
            mesh__level=["fine", "coarse", "medium"], solver__turbulence="kOmegaSST", flow__inlet_velocity=3
        )
    )
    *levels, check = plan.cases
    assert len({case.mesh.wall_cell for case in levels}) == 1
    assert (check.level, check.mesh.wall_cell) == ("medium", levels[0].mesh.wall_cell / 2)
    assert plan.listed == levels


def test_a_table_as_a_spreadsheet_saves_it(tmp_path):
    table = (
        "My cases\r\nLongitudinal pitch "
        "[mm];fin.shape;inlet_velocity_m_s\r\n22,5;Straight;0,05\r\n;;\r\n30;;0,1\r\n"
    )
    (tmp_path / "cases.csv").write_bytes(table.encode("utf-16"))
    plan = plan_file(write_study(tmp_path / "study.yaml", **FIN, sweep={"table": "cases.csv"}))
    first = one_case(**FIN, bank__longitudinal_pitch=0.0225, fin__shape="straight", flow__inlet_velocity=0.05)
    assert names(plan) == [
        first.name,
        one_case(**FIN, bank__longitudinal_pitch=0.03, flow__inlet_velocity=0.1).name,
    ]


def test_a_bad_row_of_a_table_is_named_by_its_line(tmp_path):
    (tmp_path / "cases.csv").write_text("rows,transverse_pitch [mm]\n3,20\n3,8\n")
    with pytest.raises(InputError, match=r"transverse_pitch.*line 3 of .*cases\.csv"):
        plan_file(write_study(tmp_path / "study.yaml", sweep={"table": "cases.csv"}))


def test_a_sample_is_a_seeded_latin_hypercube():
    def sample(seed):
        ranges = {"longitudinal_pitch": ["20 mm", "30 mm"], "bank.rows": [1, 10]}
        return plan_study(study(sweep={"sample": {"count": 10, "seed": seed, "ranges": ranges}}))

    assert sorted(int(case.settings["longitudinal_pitch_m"] * 1000) for case in sample(1).cases) == list(
        range(20, 30)
    )
    assert sorted(case.settings["rows"] for case in sample(1).cases) == list(range(1, 11))
    assert names(sample(1)) == names(sample(1)) != names(sample(2))
