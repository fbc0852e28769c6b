"""Meters, doubt, long records and logger siting, against readings that plain WNTR made."""

from dataclasses import replace
from datetime import datetime
from itertools import combinations
from types import SimpleNamespace

import numpy as np
import pytest
from helpers import changed, random_grid, small, wntr_run

from mainstay.core import (
    BurstOptions,
    FlowUnit,
    InputError,
    LoggerOptions,
    Readings,
    find_leaks,
    locate_burst,
    place_loggers,
    to_wntr,
)
from mainstay.core.burst.record.events import Scan
from mainstay.core.burst.record.hourly import hourly_record
from mainstay.core.burst.record.known_start import _beginning_at
from mainstay.core.burst.record.leak import Course, Leak
from mainstay.core.burst.record.matching import Matching, Nuisance
from mainstay.core.io.readings.times import Clock
from mainstay.core.io.tables.timestamps import EPOCH

pytestmark = pytest.mark.slow
SENSORS = ["J0_3", "J0_5", "J2_2", "J2_5", "J3_0", "J4_3", "J5_0", "J5_5"]
AT_24 = BurstOptions(burst_time=24.0)
MARCH = datetime(2024, 3, 1)


@pytest.fixture(scope="module")
def district():
    network = random_grid(3, relief=10)
    day = tuple(1 + 0.5 * np.sin((np.arange(24) - 9) * np.pi / 12))
    junctions = tuple(replace(junction, pattern="day") for junction in network.junctions)
    return replace(network, junctions=junctions, patterns={"day": day}).with_options(duration=86400)


def recorded(network, days, leaks=(), noise=0.01):
    """Hourly pressures and inflow. Each leak is a junction and its L/s by hour."""
    model, hours, random = to_wntr(network), np.arange(24 * days), np.random.default_rng(0)
    model.options.time.duration = 3600 * int(hours[-1])
    for number, (junction, flow) in enumerate(leaks):
        model.add_pattern(f"leak{number}", [float(flow(hour)) for hour in hours])
        model.get_node(junction).add_demand(0.001, f"leak{number}")
    results = wntr_run(model)
    pressures = results.node["pressure"][SENSORS].to_numpy(float) + random.normal(0, noise, (len(hours), len(SENSORS)))
    inflow = 1000 * results.link["flowrate"][["Main"]].to_numpy(float) * random.normal(1, 0.005, (len(hours), 1))
    return Readings(SENSORS, 3600.0 * hours, pressures, name="p.csv"), Readings(
        ["Main"], 3600.0 * hours, inflow, name="q.csv"
    )


def from_hour(start, flow, end=np.inf):
    return lambda hour: flow * (start <= hour < end)


def dated(readings):
    return replace(readings, times=readings.times + (MARCH - EPOCH).total_seconds(), clock=Clock.EPOCH)


def test_the_meter_gives_the_flow_where_pressures_misjudge_it(district):
    rough = replace(district, pipes=tuple(replace(pipe, roughness=85.0) for pipe in district.pipes))
    pressures, flows = recorded(rough, 2, [("J4_4", from_hour(24, 4))])
    alone, metered = (locate_burst(district, pressures, None, AT_24, flows=given) for given in (None, flows))
    assert alone.flow_lps[alone.best] > 6
    assert metered.flow_lps[metered.best] == pytest.approx(4, rel=0.05)
    assert metered.evident
    assert metered.plausible[district.node_index["J4_4"]]


def test_a_meter_may_be_in_other_units_or_count_backwards(district):
    pressures, flows = recorded(district, 2, [("J4_4", from_hour(24, 4))])
    hourly = replace(flows, values=3.6 * flows.values)
    with pytest.raises(InputError, match="times what the model gives"):
        locate_burst(district, pressures, None, AT_24, flows=hourly)
    backwards = changed(district, "pipes", "Main", from_node="J0_0", to_node="R")
    found = locate_burst(backwards, pressures, None, replace(AT_24, flow_unit=FlowUnit.CMH), flows=hourly)
    assert found.metered_lps == pytest.approx(4, rel=0.05)
    with pytest.raises(InputError, match=r"q.csv: no meter \(Inlet\)"):
        locate_burst(district, pressures, None, AT_24, flows=replace(flows, sensors=["Inlet"]))


def test_two_leaks_are_doubted_as_one_and_found_as_two(district):
    pressures, flows = recorded(district, 2, [("J0_5", from_hour(24, 3)), ("J5_0", from_hour(24, 3))], noise=0.002)
    one, two = (locate_burst(district, pressures, None, replace(AT_24, max_leaks=n), flows=flows) for n in (1, 2))
    assert "Two changes" in one.doubt
    assert not one.is_narrow
    assert sorted(district.junctions[leak.junction].id for leak in two.leaks) == ["J0_5", "J5_0"]
    assert [leak.flow_lps for leak in two.leaks] == pytest.approx([3, 3], rel=0.35)


def test_a_drifting_logger_is_not_a_burst(district):
    pressures, _ = recorded(district, 2)
    pressures.values[24:, 3] -= 0.2
    found = locate_burst(district, pressures, None, AT_24)
    assert not found.evident
    assert not found.doubt or "J2_5" in found.doubt


def test_falling_pressure_without_more_inflow_is_not_a_burst(district):
    pressures, _ = recorded(district, 2, [("J4_4", from_hour(24, 6))])
    found = locate_burst(district, pressures, None, AT_24, flows=recorded(district, 2)[1])
    assert not found.evident
    assert "no more water" in found.doubt


@pytest.fixture(scope="module")
def record(district):
    leaks = [("J5_4", from_hour(24 * 12 + 7, 4, 24 * 20 + 15)), ("J0_4", from_hour(24 * 26 + 18, 3))]
    return tuple(map(dated, recorded(district, 36, leaks)))


def test_a_record_gives_each_leak_with_its_start_flow_and_repair(district, record):
    result = find_leaks(district, *record)
    table = result.event_table()
    assert list(table["start"]) == ["2024-03-13 07:00:00", "2024-03-27 18:00:00"]
    assert list(table["end"].fillna("")) == ["2024-03-21 15:00:00", ""]
    assert list(table["kind"]) == ["abrupt", "abrupt"]
    assert list(table["burst_lps"]) == pytest.approx([4, 3], rel=0.1)
    assert table["leak_m3"].iloc[0] == pytest.approx(4 * 3.6 * 200, rel=0.15)
    assert [e.plausible[district.node_index[name]] for e, name in zip(result.events, ("J5_4", "J0_4"))] == [True] * 2


def test_what_was_found_by_a_day_does_not_depend_on_later_days(district, record):
    shorter = [replace(one, times=one.times[: 24 * 18], values=one.values[: 24 * 18]) for one in record]
    early, whole = find_leaks(district, *shorter).event_table(), find_leaks(district, *record).event_table()
    assert list(early["found"]) == list(whole["found"])[:1]


def test_a_wrong_model_is_adjusted_and_finds_no_leak_in_a_quiet_record(district):
    rough = replace(district, pipes=tuple(replace(pipe, roughness=95.0) for pipe in district.pipes))
    result = find_leaks(district, *recorded(rough, 20))
    fit = result.sensor_table()
    assert result.events == []
    assert (fit["misfit_m"] < fit["misfit_0_m"] / 10).all()


def test_a_record_too_short_for_its_quiet_period_is_refused(district):
    with pytest.raises(InputError, match=r"p.csv covers 3.0 days"):
        find_leaks(district, *recorded(district, 3))


def test_a_burst_time_picks_its_leak_out_of_a_long_record(district, record):
    found = locate_burst(district, record[0], None, BurstOptions(burst_time=datetime(2024, 3, 27, 18)), flows=record[1])
    assert found.plausible[district.node_index["J0_4"]]
    assert not found.plausible[district.node_index["J5_4"]]
    assert found.leaks[0].flow_lps == pytest.approx(3, rel=0.1)


def growing(day, flow, days):
    return lambda hour: flow * np.clip((hour / 24 - day) / days, 0, 1) ** 2


def holds(network, event, junction):
    return event.plausible[network.node_index[junction]]


def test_an_abrupt_leak_is_found_within_two_days(district, record):
    assert all(0 < event.found_s - event.start_s <= 2 * 86400 for event in find_leaks(district, *record).events)


@pytest.fixture(scope="module")
def overlapping(district):
    return tuple(map(dated, recorded(district, 70, [("J0_5", growing(12, 4, 30)), ("J5_1", growing(24, 3, 30))])))


def test_leaks_that_grow_together_are_told_apart(district, overlapping):
    first, second = find_leaks(district, *overlapping).events
    assert holds(district, first, "J0_5")
    assert holds(district, second, "J5_1")
    assert not first.is_abrupt
    assert [first.flow_lps, second.flow_lps] == pytest.approx([4, 3], rel=0.1)
    assert (second.start_s - first.start_s) / 86400 == pytest.approx(12, abs=5)


@pytest.mark.parametrize(("day", "junction", "other"), [(13, "J0_5", "J5_1"), (26, "J5_1", "J0_5")])
def test_a_start_picks_one_of_two_growing_leaks(district, overlapping, day, junction, other):
    options = BurstOptions(burst_time=datetime(2024, 3, day))
    found = locate_burst(district, overlapping[0], None, options, flows=overlapping[1])
    assert holds(district, found, junction)
    assert not holds(district, found, other)


def test_one_leak_taken_for_two_is_merged_on_review(district, log):
    hourly = hourly_record(district, *recorded(district, 16, [("J5_4", from_hour(24 * 12, 4))]), BurstOptions(), log)
    tracker = Scan(district, hourly, BurstOptions(), log).tracker
    (whole,) = tracker.leaks
    tracker.changes = [replace(whole, flow=whole.flow / 2, found=whole.found + later) for later in (0, 1)]
    tracker._review(tracker.changes[1])
    (merged,) = tracker.leaks
    assert (merged.flow, merged.found) == (pytest.approx(4, rel=0.05), whole.found)


def test_a_start_between_two_growing_leaks_is_doubted(district, overlapping):
    options = BurstOptions(burst_time=datetime(2024, 3, 19))
    found = locate_burst(district, overlapping[0], None, options, flows=overlapping[1])
    assert "the one meant" in found.doubt
    assert not found.is_narrow


def test_a_pipe_left_shut_is_found_and_named(district, log):
    pipe = next(p.id for p in district.pipes if (p.from_node, p.to_node) == ("J2_0", "J3_0"))
    shut = changed(district, "pipes", pipe, status="closed")
    result = find_leaks(district, *recorded(shut, 16, [("J4_4", from_hour(24 * 10, 3))]), feedback=log)
    assert log.warned(f"pipes {pipe} shut")
    assert [event.flow_lps for event in result.events] == pytest.approx([3], rel=0.1)
    assert holds(district, result.events[0], "J4_4")


def test_a_logger_that_drifts_in_a_record_is_named_and_is_no_leak(district, log):
    pressures, flows = recorded(district, 30)
    pressures.values[:, 3] -= 0.3 * np.clip(np.arange(720) / 24 - 12, 0, 12) / 12
    assert find_leaks(district, pressures, flows, feedback=log).events == []
    assert log.warned("Loggers J2_5")


def test_the_repair_of_an_older_leak_is_no_leak(district):
    assert find_leaks(district, *recorded(district, 24, [("J4_4", from_hour(0, 1.5, 24 * 14))])).events == []


def test_gaps_in_a_record_change_no_event(district, record):
    pressures, flows = (replace(one, values=one.values.copy()) for one in record)
    pressures.values[24 * 9 : 24 * 16, 1] = pressures.values[24 * 22 : 24 * 24] = np.nan
    pressures.values[24 * 29 :, 6] = flows.values[24 * 15 : 24 * 17] = np.nan
    whole, gappy = (find_leaks(district, *given).event_table() for given in (record, (pressures, flows)))
    assert list(gappy["start"]) == list(whole["start"])
    assert list(gappy["burst_lps"]) == pytest.approx([4, 3], rel=0.1)


@pytest.mark.parametrize(("missing", "warned"), [(2, False), (12, True)])
def test_a_record_that_lacks_many_days_is_named_as_such(district, record, log, missing, warned):
    pressures = replace(record[0], values=record[0].values.copy())
    pressures.values[-24 * missing :] = np.nan
    find_leaks(district, pressures, record[1], feedback=log)
    assert log.warned(f"Only {36 - missing} of 36 days") == warned


@pytest.mark.parametrize("seed", range(3))
def test_matching_agrees_with_the_whole_least_squares_problem(seed):
    draw = np.random.default_rng(seed).normal
    left, root, effects, courses = draw(size=(6, 4)), draw(size=(6, 6)), draw(size=(4, 3)), draw(size=(6, 2))
    over_days, nuisances = root @ root.T + np.eye(6), [Nuisance(draw(size=4), draw(size=(6, n))) for n in (1, 2)]
    free = np.hstack([np.kron(one.courses, one.effect[:, None]) for one in nuisances])
    weights = np.linalg.inv(np.kron(over_days, np.eye(4)) + free @ free.T)
    matching = Matching(left, over_days, nuisances)
    assert matching.misfit == pytest.approx(left.ravel() @ weights @ left.ravel())
    matches = matching.matches(effects, courses)
    for place, course in np.ndindex(3, 2):
        column = np.kron(courses[:, course], effects[:, place])
        pull, size = column @ weights @ left.ravel(), column @ weights @ column
        assert [matches.amounts[place, course], matches.gains[place, course]] == pytest.approx(
            [pull / size, pull**2 / size]
        )


def star():
    """Three long arms: a burst on one without a logger looks like one at the hub."""
    arms = " ".join(f"H-{arm}1:400 {arm}1-{arm}2:400 {arm}2-{arm}3:400" for arm in "ABC")
    return small("R-H:400 " + arms, {"H": 1.0, **{arm + step: 1.0 for arm in "ABC" for step in "123"}})


def test_loggers_go_to_the_ends_of_the_arms():
    table = place_loggers(star(), LoggerOptions(count=3)).sensor_table()
    assert sorted(table.index) == ["A3", "B3", "C3"]
    assert table["located"].is_monotonic_increasing
    assert list(place_loggers(star(), LoggerOptions(count=1, existing=("A3", "C3"))).sensor_table().index) == ["B3"]


def test_the_choice_is_the_best_of_the_candidates_by_brute_force(log):
    network, places = star(), ("A1", "A3", "B2", "C1")
    best = max(place_loggers(network, LoggerOptions(0, pair)).shares[0] for pair in combinations(places, 2))
    assert place_loggers(network, LoggerOptions(2, candidates=places)).shares[-1] == pytest.approx(best, abs=1e-4)
    assert len(place_loggers(network, LoggerOptions(9, candidates=places), log).junctions) == 4
    assert log.warned("only 4 places")


def test_the_map_shows_the_arm_that_no_logger_covers():
    located = place_loggers(star(), LoggerOptions(0, ("A3", "B3"))).pipe_table()["located"]
    assert located["C2C3"] < 50 < located["A2A3"]


@pytest.mark.parametrize(("given", "is_doubted"), [(105.0, False), (109.0, True)])
def test_a_growing_leak_that_began_over_a_week_from_the_time_given_is_doubted(given, is_doubted):
    leak = Leak(0, Course(100.0, 165.0, 2.0, np.inf), 3.0, 130, np.zeros(1), np.zeros(1))
    scan = SimpleNamespace(tracker=SimpleNamespace(leaks=[leak]), record=SimpleNamespace(when=str))
    found, doubt = _beginning_at(scan, given)
    assert (found, "may not be the one meant" in doubt) == ([leak], is_doubted)
