"""Dress one synthetic trace in a random combination of the habits with which people keep tables."""

import io
import random

import numpy as np
import openpyxl

#: A parabolic layer with fc = 7 MHz, hm = 300 km and ym = 100 km.
FREQUENCY = np.arange(4, 28) / 4
VIRTUAL = (200 + 100 * FREQUENCY / 7 * np.arctanh(FREQUENCY / 7)).round(1)
TRUE = (300 - 100 * np.sqrt(1 - (FREQUENCY / 7) ** 2)).round(1)
#: Where the X ray is reflected at the same heights, for a gyrofrequency of 1.2 MHz.
X_FREQUENCY = (0.6 + np.hypot(FREQUENCY, 0.6)).round(2)
MS_PER_KM = 2 / 299.792458

FREQUENCY_NAMES = {
    1: ["f", "F", "f (MHz)", "Frekuensi (MHz)", "frequency_mhz", "Freq", "f/MHz", "Frekuensi"],
    1000: ["f (kHz)", "Frekuensi kerja (kHz)", "freq_khz", "Frequency [kHz]"],
}
HEIGHT_NAMES = {
    1: ["h'", "h′ (km)", "h'F2 (km)", "Tinggi semu (km)", "Virtual height", "hprime", "h'(f)"]
    + ["Ketinggian virtual (km)", "virtual_height_km", "Tinggi maya", "h_v"],
    1000: ["h' (m)", "Tinggi semu (m)"],
    MS_PER_KM: ["delay (ms)", "Waktu tunda (ms)", "t (ms)", "Time delay [ms]", "tundaan_ms"],
    1000 * MS_PER_KM: ["delay (µs)", "Waktu tempuh (us)", "τ (μs)"],
}
TRUE_NAMES = ["True height (km)", "Tinggi sebenarnya (km)", "h_T", "h_true", "Ketinggian sejati"]
TITLES = ["Kupang, 21 Maret 2024", "Ionogram 3", "# read with a ruler", "Tabel 1. Data pengamatan"]
TITLES += ["Station: 10.2 S 123.7 E", "foF2 = 7 MHz", "# X trace not included", "F2 layer"]
FOOTNOTES = ["Source: a ruler", "Sumber: data sintetis 2024", "foF2 = 7.0 MHz", "# selesai"]
SUMMARIES = {
    np.mean: ["mean", "Rata-rata", "Average", "Rerata", "Purata", ""],
    np.sum: ["Total", "Jumlah", "Σ", ""],
    np.std: ["SD", "Simpangan baku"],
    np.max: ["max", "Maksimum"],
}


def dressed(seed):
    """The content of a file, and the names of its habits."""
    dice, habits = random.Random(seed), []

    def has(habit, chance=0.2):
        habits.extend([habit] if dice.random() < chance else [])
        return habit in habits

    f_unit = 1000 if has("kHz", 0.15) else 1
    h_unit = dice.choice(list(HEIGHT_NAMES)) if has("other unit", 0.3) else 1
    names = {"f": dice.choice(FREQUENCY_NAMES[f_unit]), "h": dice.choice(HEIGHT_NAMES[h_unit])}
    rows = [{"f": f, "h": h, "true": t} for f, h, t in zip(FREQUENCY, VIRTUAL, TRUE, strict=True)]
    if has("clicked twice"):
        twice = dice.choice(rows)
        rows.append(twice | {"h": twice["h"] + 0.4})
        twice["h"] -= 0.4
    if has("silent ends"):
        silent = dice.choice(["nan", "NaN", "", "-", "NA", "#N/A", "tidak ada", 0])
        rows = [{"f": 0.5, "h": silent}, *rows, {"f": 7.0, "h": silent}, {"f": 7.25, "h": silent}]
    if has("X rows"):
        o, x = dice.choice([("O", "X"), ("o", "x"), ("ordiner", "ekstraordiner"), ("", "X")])
        names["mode"] = dice.choice(["mode", "Moda", "Polarisasi", "ray", "Keterangan"])
        rows = [row | {"mode": o} for row in rows]
        rows += [{"f": f, "h": h + 6, "mode": x} for f, h in zip(X_FREQUENCY, VIRTUAL, strict=True)]
    if has("descending", 0.1):
        rows.reverse()
    elif has("shuffled", 0.1):
        dice.shuffle(rows)
    if has("true heights"):
        names["true"] = dice.choice(TRUE_NAMES)
    if has("amplitudes", 0.1):
        names["amplitude"] = dice.choice(["Amplitude (dB)", "Amplitudo", "SNR"])
    if has("heights first", 0.15):
        names = dict(reversed(names.items()))
    if has("time", 0.15):
        names = {"time": dice.choice(["time", "Waktu (WIB)", "Jam"])} | names
    if has("row numbers", 0.4):
        names = {"k": dice.choice(["No", "No.", "k", "Nomor", ""])} | names
    time = dice.choice(["05:00", "2024-03-21 05:00", "2024-03-21T05:00:00Z"])
    for k, row in enumerate(rows, 1):
        row |= {"k": k, "amplitude": dice.randint(30, 70), "time": time, "f": row["f"] * f_unit}
        row["h"] = row["h"] if isinstance(row["h"], str) else row["h"] * h_unit
    grid = [[row.get(key, "") for key in names] for row in rows]
    if has("side note", 0.15):
        grid[3] += ["", dice.choice(["foF2", "foE", "mean", "fx", "Frekuensi kritis"])]
        grid[4] += ["", 7]
    for statistic in (
        dice.sample(list(SUMMARIES), dice.randint(1, 2)) if has("summary", 0.3) else ()
    ):
        label = dice.choice(SUMMARIES[statistic])
        row = {k: statistic([r[k] for r in rows if not isinstance(r[k], str)]) for k in "fh"}
        cells = [round(row[key], 3) if key in row else "" for key in names]
        grid.append([label, *cells[1:]] if label else cells)

    # Without headings, other units and a third column of readings could not be told.
    if f_unit == h_unit == 1 and "true" not in names and has("no header", 0.3):
        header = [list(range(len(names)))] if has("pandas", 0.3) else []
    else:
        header = [list(names.values())]
        header += [list(range(1, len(names) + 1))] if has("column numbers", 0.15) else []
    if header and "pandas" not in habits and has("header again", 0.1):
        grid.insert(12, header[0])
    titles = [[dice.choice(TITLES)], []] if has("title", 0.3) else []
    grid = titles + header + grid + ([[], [dice.choice(FOOTNOTES)]] if has("footnote") else [])
    if has("xlsx", 0.03):
        return workbook(data=grid), habits
    separator, mark = dice.choice([",.", ",.", ";,", ";.", "\t.", "\t,", " .", " ,", "A."])
    return _text(grid, separator, mark).encode(), [*habits, repr(separator + mark)]


def _text(grid, separator, mark):
    """The separator "A" aligns the columns with spaces."""
    grid = [
        [c if isinstance(c, str) else f"{c:.10g}".replace(".", mark) for c in row] for row in grid
    ]
    if separator == "A":
        return "\n".join("".join(cell.ljust(28) for cell in row) for row in grid)
    return "\n".join(separator.join(row) for row in grid)


def workbook(**sheets):
    book = openpyxl.Workbook()
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(buffer := io.BytesIO())
    return buffer.getvalue()
