from dataclasses import replace

import rlnet
from rlnet.web.plan.result import clicked
from tests.support.by_hand import three_stores


def test_a_click_gives_its_own_row_though_a_cheaper_one_is_within_rounding():
    front = rlnet.solve(three_stores(), gap=0)
    rows = front.rows.copy()
    rows["tardiness"][-2] = rows["tardiness"][-1] + 1e-5
    front = replace(front, rows=rows)
    assert clicked(front, rows["tardiness"][-1]).solution == len(front)
    assert clicked(front, rows["tardiness"][0] + 1).solution == 1
