import json

import numpy as np
from studies import one_case, solve

from finbank.postprocess.report import pictures


def test_a_staggered_bank_with_bent_sheets_is_drawn_without_gaps(tmp_path):
    bank = {"bank__layout": "staggered", "bank__transverse_pitch": 0.02, "bank__longitudinal_pitch": 0.02}
    fin = {"fin__arrangement": "periodic", "fin__shape": "wavy", "fin__amplitude": 0.0015}
    case = one_case(**bank, **fin, bank__rows=10, solver__domain="cell")
    solve(case, tmp_path)
    heat = json.loads((tmp_path / case.records["heat"]).read_text())
    (panel,) = pictures._cell_panels(case, heat, tmp_path)
    # The panel starts 0.7 diameters before a row and is 5.2 wide, so 1.4 to 2 lies between two rows.
    between_rows = panel.fields["T"][:, round(1.4 / 5.2 * pictures.WIDTH) : round(2 / 5.2 * pictures.WIDTH)]
    assert np.isnan(panel.fields["T"]).mean() > 0.15
    assert not np.isnan(between_rows).any()
