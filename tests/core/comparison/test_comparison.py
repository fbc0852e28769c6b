"""Two networks compared, against two plain WNTR runs."""

from dataclasses import replace

import pytest
from helpers import changed, darcy, load, plain_pressures, random_grid, shuffled, small, written_in

from mainstay.core import ComparisonOptions, FailureOptions, FireOptions, InputError, Pipe, compare_networks
from mainstay.core.comparison.report import comparison_report

CHAIN = small("R-A:100 A-B:1000 B-C:1000", {"A": 1, "B": 2, "C": 3}, diam_mm=100.0)


@pytest.mark.parametrize("variant", [lambda n: n, lambda n: written_in(n, "LPS"), darcy])
def test_pressures_agree_with_two_plain_runs(variant):
    today = variant(load("Net3")).with_options(duration=12 * 3600)
    other = changed(changed(today, "pipes", "177", diam_mm=300.0), "junctions", "123", demand_lps=0.2)
    result = compare_networks(today, other, ComparisonOptions(hour=9))
    table = result.junction_table()
    before, after = (plain_pressures(network, 12).loc[9 * 3600, table.index] for network in (today, other))
    assert table["change_m"].to_numpy() == pytest.approx((after - before).to_numpy(), abs=0.01)
    assert table["change_m"].abs().max() > 1
    assert table.query("change != 'same'").index.tolist() == ["123"]
    assert result.pipe_table().query("change != 'same'")["details"].tolist() == ["diam_mm: 762 → 300"]
    assert "Tanks" in comparison_report(result).html()


def test_order_and_drawing_direction_are_no_change():
    result = compare_networks(random_grid(1), shuffled(random_grid(1), 2))
    assert set(result.pipe_table()["change"]) == {"same"}
    assert result.pipe_table()["change_lps"].abs().max() < 0.02
    assert "No customer's pressure changes" in comparison_report(result).finding


def test_a_loop_gains_pressure_fire_flow_and_security():
    other = replace(CHAIN, pipes=(*CHAIN.pipes, Pipe("RC", "R", "C", 100.0, 200.0, 130.0)))
    options = ComparisonOptions(fire=FireOptions(flow_lps=20), failure=FailureOptions(redistribute=False))
    result = compare_networks(CHAIN, other, options)
    assert result.pipe_table()["change"].to_dict() == {"RA": "same", "AB": "same", "BC": "same", "RC": "added"}
    # 8 hours of 6, 5 and 3 L/s, over 100, 1,000 and 1,000 m.
    assert result.loss.before == pytest.approx(28.8 * 8600 / 2100, rel=0.001)
    assert result.loss.after == pytest.approx(0, abs=0.01)
    finding = comparison_report(result).finding
    assert "Pressure rises at 3" in finding
    assert "2 junctions gain their fire flow, and 0 lose it" in finding
    assert compare_networks(other, CHAIN).pipe_table().loc["RC", "change"] == "removed"


def test_who_is_cut_off_comes_first():
    result = compare_networks(CHAIN, changed(CHAIN, "pipes", "BC", status="closed"))
    assert comparison_report(result).finding.startswith("Junctions C lose their supply.")


def test_two_towns_with_the_same_ids_are_refused():
    far = tuple(replace(j, xy=(j.xy[0] + 999, j.xy[1]), elev_m=j.elev_m + 3) for j in random_grid(1).junctions)
    with pytest.raises(InputError, match="too little to compare"):
        compare_networks(random_grid(1), replace(random_grid(1), junctions=far))


def test_an_error_says_whose_it_is():
    with pytest.raises(InputError, match=r"^The other network: "):
        compare_networks(CHAIN, replace(CHAIN, pipes=CHAIN.pipes[:2]))
