"""Short bursts in noise that loggers share, with clocks that differ. The bursts' effects are from plain WNTR."""

from dataclasses import replace

import numpy as np
import pytest
from helpers import changed, darcy, hazen_williams, plain_pressures, random_grid, written_in

from mainstay.core import (
    BurstOptions,
    Junction,
    Network,
    Pipe,
    Readings,
    ReadingUnit,
    Reservoir,
    calibrate,
    find_leaks,
    locate_burst,
)
from mainstay.core.burst.noise import LearntNoise, demand_covariance
from mainstay.core.burst.record.report import leaks_report
from mainstay.core.burst.single.report import burst_report
from mainstay.core.burst.sudden.alarm import Alarm, level_passed_by, scores_near
from mainstay.core.burst.sudden.series import clock_lags
from mainstay.core.burst.sudden.window import Window
from mainstay.core.feedback import LOG
from mainstay.core.io.readings.screening import stuck_values

LOGGERS = ["J0_5", "J1_2", "J2_4", "J3_1", "J4_5", "J5_0", "J5_3"]
LAGS = [0, 2, -1, 0, 0, 3, 0]
ONSET = 2000


def noise(rows, seed=0):
    """A slow swing of about half a metre in all, and 3 cm in each."""
    rng = np.random.default_rng(seed)
    shared = np.convolve(rng.normal(0, 0.12, rows + 40), 0.95 ** np.arange(41), "valid")
    return shared[:, None] + rng.normal(0, 0.03, (rows, len(LOGGERS)))


def record(network, flow_lps=12.0, rows=2880, junction="J3_1", minutes=10):
    usual = plain_pressures(network)[LOGGERS].to_numpy()
    base = network.junctions[network.node_index[junction]].demand_lps
    during = plain_pressures(changed(network, "junctions", junction, demand_lps=base + flow_lps))[LOGGERS].to_numpy()
    values = usual + noise(rows)
    values[ONSET : ONSET + minutes] += during - usual
    late = np.column_stack([np.roll(column, lag) for column, lag in zip(values.T, LAGS)])
    return Readings(LOGGERS, 60.0 * np.arange(rows), late.round(2), name="loggers")


@pytest.mark.parametrize("variant", [lambda n: n, lambda n: written_in(n, "GPM"), darcy])
def test_a_burst_of_ten_minutes_is_found_and_sized(variant, log):
    network = variant(random_grid(1))
    result = locate_burst(network, record(network), options=BurstOptions(burst_time=ONSET / 60), feedback=log)
    assert result.evident
    assert result.junction_table().loc["J3_1", "plausible"]
    assert result.plausible.sum() < 12
    assert result.flow_lps[result.best] == pytest.approx(12, rel=0.4)
    assert log.warned("clocks differ", "J1_2 (+2.0)", "J2_4 (-1.0)", "J5_0 (+3.0)")
    assert "<svg" in burst_report(result).html()


def test_readings_in_psi_give_the_same_flow():
    network, options = random_grid(1), BurstOptions(burst_time=ONSET / 60, burst_minutes=10)
    metres = record(network)
    psi = replace(metres, values=metres.values / 0.70307)
    one, other = (
        locate_burst(network, metres, None, options),
        locate_burst(network, psi, None, replace(options, unit=ReadingUnit.PSI)),
    )
    assert other.leaks == [(one.best, pytest.approx(one.leaks[0].flow_lps, rel=0.01))]


def test_a_time_that_is_two_minutes_early_is_corrected(log):
    network, options = random_grid(1), BurstOptions(burst_time=(ONSET - 3) / 60, burst_minutes=10)
    result = locate_burst(network, record(network, 25), options=options, feedback=log)
    assert "The fall begins +2 minutes from the time given." in log.notes
    assert result.flow_lps[result.best] == pytest.approx(25, rel=0.4)


def test_meters_that_a_short_burst_does_not_use_are_named(log):
    network, options = random_grid(1), BurstOptions(burst_time=ONSET / 60, burst_minutes=10)
    meters = Readings([network.pipes[0].id], np.zeros(1), np.ones((1, 1)), name="meters")
    locate_burst(network, record(network), None, options, log, meters)
    assert log.warned("meters was not used")


def test_a_calibration_narrows_the_allowance_for_the_models_error(log):
    network, names = random_grid(1), [junction.id for junction in random_grid(1).junctions[::2]]
    measured = Readings(names, np.zeros(1), plain_pressures(network)[names].to_numpy())
    options = BurstOptions(burst_time=ONSET / 60, burst_minutes=10)
    plain = locate_burst(network, record(network, 25), options=options)
    calibrated = locate_burst(calibrate(network, measured).network, record(network, 25), options=options, feedback=log)
    assert "The area allows for the uncertainty that the calibration left." in log.notes
    assert calibrated.junction_table().loc["J3_1", "plausible"]
    assert calibrated.plausible.sum() < plain.plausible.sum()


def test_a_quiet_time_is_no_burst():
    options = BurstOptions(burst_time=(ONSET - 300) / 60, burst_minutes=10)
    assert not locate_burst(random_grid(1), record(random_grid(1)), options=options).evident


def test_a_reference_that_runs_up_to_the_readings_gives_the_time():
    whole = record(random_grid(1))
    before, during = (
        replace(whole, times=whole.times[rows], values=whole.values[rows])
        for rows in (slice(ONSET), slice(ONSET, ONSET + 10))
    )
    result = locate_burst(random_grid(1), during, before)
    assert (result.evident, result.junction_table().loc["J3_1", "plausible"]) == (True, True)


def test_a_blind_scan_needs_no_week_of_quiet():
    result = find_leaks(random_grid(1), record(random_grid(1)))
    (row,) = result.event_table().itertuples()
    assert (row.kind, 60 * float(row.start), row.minutes) == (
        "sudden",
        pytest.approx(ONSET, abs=1.5),
        pytest.approx(10, abs=1.5),
    )
    assert row.leak_m3 == pytest.approx(row.burst_lps * row.minutes * 0.06)
    assert 8 < row.burst_lps < 18
    assert result.sudden[0].plausible[result.network.node_index["J3_1"]]
    assert "Sudden bursts: 1." in leaks_report(result).html()


def test_the_stated_share_of_new_quiet_windows_raises_an_alarm():
    signatures = -np.abs(np.random.default_rng(3).normal(1, 0.3, (len(LOGGERS), 50)))
    alarm = Alarm(noise(6000), np.arange(6000), Window(10, 7), signatures, None, LOG)
    assert 0.01 < np.mean(scores_near(alarm.scores(alarm.differences(noise(20000, 1)))) > alarm.threshold(0.02)) < 0.03
    levels = [level_passed_by(np.arange(100.0), share, 100) for share in (0.2, 0.04, 0.01, 0.001)]
    assert levels == sorted(set(levels))


def test_a_window_is_a_difference_of_means():
    values = np.arange(10.0)[:, None] ** 2
    assert Window(2, 3).differences(values)[4, 0] == pytest.approx((25 + 36 + 49) / 3 - (4 + 9) / 2)


def test_a_whole_burst_is_set_against_both_sides():
    values = np.arange(12.0)[:, None] ** 2
    before, during, after = (4 + 9) / 2, (25 + 36 + 49) / 3, (81 + 100) / 2
    assert Window(2, 3, True).differences(values)[4, 0] == pytest.approx(during - (before + after) / 2)


def test_learnt_noise_is_the_true_covariance_despite_gaps_and_incidents():
    rng, shared = np.random.default_rng(2), np.array([1.0, 2.0, -1.0, 0.5, 1.5, 1.0])
    samples = np.outer(rng.normal(size=4000), shared) + rng.normal(0, 0.1, (4000, 6))
    samples[rng.random(samples.shape) < 0.05] = np.nan
    samples[:10, 0] += 30
    spreads = np.sqrt(np.linalg.eigvalsh(LearntNoise(samples, 1e-6).covariance))
    assert spreads == pytest.approx([0.1] * 5 + [np.linalg.norm(shared)], rel=0.25)


def test_demand_is_off_as_a_whole_and_at_each_junction():
    covariance = demand_covariance(np.array([[1.0, 2.0], [0.0, 1.0]]), np.array([3.0, 4.0]), 0.1)
    assert covariance == pytest.approx(0.01 * np.array([[121 + 73, 44 + 32], [44 + 32, 16 + 16]]))


def test_a_logger_that_was_dead_for_long_keeps_its_covariance():
    differences = Window(10, 7).differences(noise(8000))
    whole = Window(10, 7).noise(differences, None).covariance
    differences[:5000, 0] = np.nan
    spreads = [np.sqrt(np.linalg.eigvalsh(c)) for c in (whole, Window(10, 7).noise(differences, None).covariance)]
    assert spreads[1] == pytest.approx(spreads[0], rel=0.2)


def test_loggers_that_share_nothing_have_no_lag():
    assert not clock_lags(np.random.default_rng(0).normal(size=(3000, 6)), 60).any()


def test_a_stuck_value_is_a_gap_and_a_steady_network_is_not():
    values = noise(500).round(1) + 30
    values[100:200, 2] = 31.3
    assert np.argwhere(stuck_values(values)).tolist() == [[row, 2] for row in range(101, 200)]
    assert not stuck_values(np.repeat(values, 60, axis=0)[:6000]).any()


def test_loggers_that_are_all_off_alike_blame_the_model(log):
    network = random_grid(1)
    values = plain_pressures(network)[LOGGERS].to_numpy() - 12
    locate_burst(network, Readings(LOGGERS, np.zeros(1), values), feedback=log)
    assert log.warned("-12 m", "the model is at fault")
    assert not log.warned("check their unit")


def comb():
    """A main of six junctions, each with a quiet dead-end branch of 30."""
    junctions, pipes = [], []
    for branch in range(6):
        names = [f"M{branch}", *(f"B{branch}_{number}" for number in range(30))]
        junctions += [
            Junction(name, 0.0, 0.01 if n else 5.0, xy=(200.0 * branch, 30.0 * n)) for n, name in enumerate(names)
        ]
        pipes.append(Pipe(f"P{branch}", f"M{branch - 1}" if branch else "R", names[0], 200.0, 600.0, 130.0))
        pipes += [Pipe(f"P{b}", a, b, 30.0, 150.0, 130.0) for a, b in zip(names, names[1:])]
    return Network(tuple(junctions), (Reservoir("R", 60.0, xy=(-200.0, 0.0)),), pipes=tuple(pipes))


@pytest.mark.parametrize("has_reference", [True, False])
def test_a_burst_on_a_quiet_branch_is_one_leak_on_that_branch(has_reference):
    network, names, times = comb(), [f"B{branch}_29" for branch in range(6)], 3600.0 * np.arange(12)
    usual, during = (
        np.tile(plain_pressures(one)[names].to_numpy(), (12, 1))
        for one in (network, changed(network, "junctions", "B3_8", demand_lps=30.01))
    )
    assert (usual - during)[0, 3] == pytest.approx(hazen_williams(30, 270, 150), rel=0.05)
    result = locate_burst(
        network, Readings(names, times, during), Readings(names, times, usual) if has_reference else None
    )
    plausible = result.junction_table().query("plausible").index
    assert (len(result.leaks), result.doubt, result.evident) == (1, "", True)
    assert "B3_8" in plausible
    assert all(name.startswith("B3_") for name in plausible)


def test_an_area_no_better_than_the_nearest_logger_says_so():
    network, names = comb(), [f"B{branch}_29" for branch in range(6)]
    during = plain_pressures(changed(network, "junctions", "B3_8", demand_lps=30.01))[names].to_numpy()
    result = locate_burst(network, Readings(names, np.zeros(1), during))
    assert "no better" not in replace(result, plausible=result.rank <= 5).verdict()
    assert "the logger that fell most, B3_29." in replace(result, plausible=result.rank <= 60).verdict()
