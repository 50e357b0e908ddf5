import numpy as np
import pytest
from foamlib import FoamFile
from studies import one_case

from finbank.cases.foam import foam_files, foam_mesh
from finbank.cases.solve.meshing import check_mesh
from finbank.geometry.meshing.mesher import BaseMesh


def test_binary_files_say_how_wide_their_labels_are(tmp_path):
    labels = np.arange(5, dtype=np.int32)
    foam_files.write_binary(tmp_path / "owner", "labelList", {None: labels})
    foam_files.write_field(tmp_path / "p", np.arange(5.0), {})
    for name in ("owner", "p"):
        assert b'arch "LSB;label=32;scalar=64";' in (tmp_path / name).read_bytes()


@pytest.mark.parametrize("value", [True, False, -3, 1.0, 0.1 + 0.2, 1e-12, 2e22, "noSlip", "Gauss linear"])
def test_plain_entries_are_written_as_foamlib_writes_them(tmp_path, value):
    foam_files.write_dictionary(tmp_path / "dict", {"key": value})
    words = tuple(value.split()) if value == "Gauss linear" else value
    expected = FoamFile.dumps({"key": words}, ensure_header=False).decode().strip()
    assert (tmp_path / "dict").read_text().splitlines()[-1] == expected


@pytest.mark.parametrize(
    "value",
    [
        ["U", "p"],
        ['"libforces.so"'],
        [0.5, -1e-9, 0.0],
        "Gauss LUST grad(U)",
        "limited corrected 0.5",
        '"a;b=1"',
    ],
)
def test_foamlib_reads_lists_and_schemes_as_they_were_given(tmp_path, value):
    foam_files.write_dictionary(tmp_path / "dict", {"key": value})
    read = FoamFile(tmp_path / "dict")["key"]
    assert (" ".join(map(str, read)) if isinstance(read, tuple) else np.asarray(read).tolist()) == value


@pytest.mark.parametrize("name", ["U", "p"])
@pytest.mark.parametrize("encoding", ["binary", "ascii"])
def test_cells_read_back_from_either_encoding(tmp_path, name, encoding):
    values = np.random.default_rng(1).standard_normal((41, 3) if name == "U" else 41)
    foam_files.write_field(tmp_path / name, values, {"inlet": {"type": "fixedValue", "value": values[:5]}})
    if encoding == "ascii":
        content = foam_files.read_field(tmp_path / name)
        header = {"version": 2.0, "format": "ascii", "class": "volField", "object": name}
        (tmp_path / name).write_bytes(FoamFile.dumps(content | {"FoamFile": header}))
    assert np.array_equal(foam_files.read_cells(tmp_path / name, 41), values)


def test_a_field_that_is_cut_short_is_not_read(tmp_path):
    foam_files.write_field(tmp_path / "p", np.arange(50.0), {})
    (tmp_path / "p").write_bytes((tmp_path / "p").read_bytes()[:-100])
    with pytest.raises(ValueError, match="pars"):
        foam_files.read_cells(tmp_path / "p", 50)


def test_a_build_of_another_label_width_goes_by_that_header(tmp_path, monkeypatch):
    """No 64-bit build is at hand, so the roles are swapped: a 32-bit one reads 64-bit labels."""
    spec = one_case().mesh
    mesh = BaseMesh(spec).split(1)
    usual = check_mesh(mesh, spec, tmp_path / "usual")
    monkeypatch.setattr(foam_mesh, "_labels", lambda values: np.ascontiguousarray(values, dtype=np.int64))
    monkeypatch.setattr(foam_files, "ARCH", foam_files.ARCH.replace("32", "64"))
    assert check_mesh(mesh, spec, tmp_path / "wide") == usual
