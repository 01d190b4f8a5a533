"""What the plots of a record and of a day draw, and what they call it."""

from dataclasses import replace

import numpy as np
import pytest
from numpy.testing import assert_allclose

import ionoteach as it
from ionoteach import figures
from ionoteach.viewer.plots import day_figure, record_figure, save_plot, times
from ionoteach.viewer.results import invert_record
from tests.sao_files import FREQUENCY, TRUE, VIRTUAL, sao_day, sao_record


def results(text):
    """With nothing unseen, as in the parabolic layer that made the echoes."""
    records = it.read_ionograms(text.encode())
    return [invert_record(k, record, start="hold") for k, record in enumerate(records, 1)]


@pytest.mark.parametrize(
    ("longitude", "local"),
    [(100.32, "22:00 (UT+7)"), (123.67, "23:00 (UT+8)"), (283.2, "10:00 (UT-5)")]
    + [(-76.8, "10:00 (UT-5)"), (140.7, "00:00 (UT+9)")],
)
def test_a_title_gives_the_local_time_beside_ut(longitude, local):
    ionogram = it.Ionogram({}, time="2024-03-21 15:00", longitude=longitude)
    assert times(ionogram) == ["2024-03-21 15:00 UT", f"local {local}"]


def legend(figure):
    return [text.get_text() for text in figure.legends[0].get_texts()]


def test_a_record_shows_its_echoes_profiles_peak_and_densities():
    [result] = results(sao_record(description=("DPS-4 012/KP51S, NAME Kupang",)))
    axes = record_figure(result).axes[0]
    echoes, _above, _below, profile, station = (line.get_xydata().T for line in axes.lines[:5])
    assert_allclose(echoes, [FREQUENCY, VIRTUAL], atol=1e-3)
    assert_allclose(station, [FREQUENCY, TRUE], atol=1e-3)
    assert_allclose(profile, [FREQUENCY, result.profile.true_height])
    band, bar = axes.collections
    assert band.get_paths()[0].vertices[:, 1].min() == result.profile.low.min()
    peak = result.peak
    assert_allclose(bar.get_segments()[0], [[7, peak.low], [7, peak.high]], atol=0.01)
    assert axes.get_title().startswith("Kupang (KP51S)\nRecord 1")

    [top] = axes.child_axes
    densities = [float(label.get_text()) * 1e12 for label in top.get_xticklabels()]
    assert len(densities) > 3
    assert_allclose(1.24e10 * top.get_xticks() ** 2, densities, rtol=1e-3)


@pytest.mark.parametrize("synthetic", [False, True])
def test_only_a_synthetic_profile_is_called_true(synthetic):
    [result] = results(sao_record())
    record = result.record
    figure = figures.project_figure(
        record.ionogram, result.profile, record.station_profile, synthetic
    )
    assert ("true profile" in legend(figure)) == synthetic
    assert ("station's profile" in legend(figure)) != synthetic
    assert ("Synthetic" in figure.axes[0].get_title()) == synthetic


def test_a_day_shows_our_peaks_beside_the_stations():
    short = sao_record(f2=(FREQUENCY[:30], VIRTUAL[:30]), stamp="AA20240810321010000")
    frequency, height = day_figure(results(sao_day(4) + short)).axes[:2]
    assert frequency.get_ylim()[0] == 0  # or a steady foF2 would show only its rounding
    ours, station, last_echo = (line.get_xydata().T for line in frequency.lines)
    assert_allclose(ours, [[0, 0.25, 0.5, 0.75, 1], [7, 7, 7, 7, np.nan]], atol=0.02)
    assert_allclose(station[1], 7)
    assert_allclose(last_echo[1], [np.nan] * 4 + [3.9])
    assert_allclose(height.lines[0].get_ydata(), [300, 301, 302, 303, np.nan], atol=1)


def test_the_map_is_in_time_order_and_blank_across_a_gap():
    day = results(sao_record(stamp="AA20240810321060000") + sao_day(4))
    mesh = day_figure(day).axes[2].collections[0]
    corners, density = mesh.get_coordinates(), mesh.get_array()
    assert_allclose(corners[0, -3:, 0], [0.875, 5.875, 6.125])
    assert density[:, -2].mask.all()
    height = (corners[1:, -1, 1] + corners[:-1, -1, 1]) / 2
    parabola = 1.24e10 * 7**2 * (1 - ((300 - height) / 100) ** 2) / 1e12
    assert not density[:, -1].mask.any()
    assert_allclose(density[:, -1], parabola, atol=0.02)


@pytest.mark.parametrize("count", [1, 3])
def test_a_pdf_is_all_vector_with_truetype_fonts(count, tmp_path, caplog):
    save_plot(path := tmp_path / "plot.pdf", results(sao_day(count)), h0=0)
    content = path.read_bytes()
    assert b"/FontFile2" in content and b"/Type3" not in content
    assert b"/Subtype /Image" not in content
    assert not [record for record in caplog.records if record.levelname == "WARNING"]


def test_a_stations_name_stays_text(tmp_path):
    name = r"<b>Ayu & Budi</b> $\frac{$ 50%"
    [result] = results(sao_record())
    named = replace(result, record=replace(result.record, station_name=name))
    save_plot(path := tmp_path / "plot.svg", [named], h0=0)  # as a formula it would not parse
    assert "&lt;b&gt;Ayu &amp; Budi" in path.read_text(encoding="utf-8")
