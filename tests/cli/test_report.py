import rlnet
from rlnet.analysis import balanced, words
from tests.support.stored_run import RUN


def test_the_report_is_on_the_balanced_plan_unless_another_is_named(command, tmp_path):
    front = rlnet.load(RUN)
    for choice, plan in (([], balanced(front)), (["--solution", 1], front.cheapest())):
        assert command("report", RUN, "--out", "r.html", "--title", "Für", *choice).status == 0
        page = (tmp_path / "r.html").read_text(encoding="utf-8")
        assert f"<dt>Total cost</dt><dd><b>{words.number(plan.total_cost)}</b>" in page
        assert "<h1>Für</h1>" in page


def test_a_report_is_not_passed_off_as_a_pdf(command):
    outcome = command("report", RUN, "--out", "report.pdf")
    assert outcome.status == 2
    assert ".html" in outcome.err


def test_a_budget_that_no_plan_meets_exits_3(command):
    assert command("report", RUN, "--out", "r.html", "--max-cost", 1).status == 3
