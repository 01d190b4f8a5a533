"""The prior: all that `invert` believes about the plasma that no echo shows.

Each constant has its unit and its reason, and then the data on which it was chosen:

[models]     the 180 model ionospheres in benchmarks/ionospheres.jsonl.xz
[stations]   the Jicamarca and Tromsø records, beside those stations' own profiles
[dusk]       the synthetic day and the students' projects, which lift their layer after sunset
[valleys]    272 soundings of PyIRI 0.1.7, and 80 of a Chapman F layer above a deep valley
[radar]      50 profiles from radars and from a physics model
[layers]     seeded tables of parabolic and Chapman layers
[usual]      a usual value, which was not tuned

No constant depends on the station or on the model.
"""

import math
from datetime import UTC, datetime

from ionoteach.measured.ionogram import Ionogram

# The E layer.
NIGHT_FOE = 0.75  # MHz; starlight and scattered sunlight keep up this much [usual]
DAY_FOE = 1.8  # MHz; a higher foE, or an E trace, makes it day [dusk]
USUAL_SUNSPOT_NUMBER = 60.0  # about the mean of a solar cycle [usual]
SUN_TOLERANCE = 2.0  # times; echoes that put foE further from the sun's contradict the time [usual]
E_PEAK = 110.0  # km; where the sun's light is absorbed [usual]
E_HALF_THICKNESS = 20.0  # km; of the parabola that stands for an unseen E layer [usual]
E_THICKNESS_ERROR = 0.15  # of that thickness [models]
THICKEST_E_CAP = 30.0  # km; the half thickness of the parabola that caps an E trace [stations]
BASE = 85.0  # km; the top of the D region, where a seen E layer starts [models]
BASE_ERROR = 3.0  # km; of BASE and of E_PEAK [models]
BASE_FREQUENCY = 0.25  # MHz; the plasma frequency at BASE [models]
LOWEST_HEIGHT = 70.0  # km; no real layer reaches further down [usual]
LOWEST_TAIL = 0.3  # of the first echo's frequency; this level lies above that height [models]
TAIL_ERROR = 2.0  # km; by which it may fall short [models]
E_CAP_FIT = 0.75  # of the last E echo's frequency; the cap is fitted from there up [stations]
E_CUSP_LEAP = 30.0  # km; a last E echo that leaps by more is too far up its cusp [stations]
E_CUSP_RISE = 3.0  # km; the most that the layer then rises from the echo before [stations]
LEDGE = 0.8  # of the way down to BASE; how far plasma may reach below the first E echo [radar]
#: The relative error of foE: as read, from the sun by day or night, or with no time [models]
FOE_ERRORS = {"read": 0.03, "day": 0.12, "night": 0.2, "unknown": 0.3}
NOON_FOE = 3.8  # MHz; about the most that the sun gives [usual]
#: With no time and no E trace, the chance of day grows as the first echo rises, in MHz [models]
UNDATED_START, UNDATED_DAY = (2.0, 3.0), 0.8
TAIL_DEGREES = 4  # of freedom of Student's t, which ln foE and ln valley width follow [models]

# The valley between the E and F layers.
VALLEY_WIDTH = 55.5  # km; its usual width where foE is 1 MHz [models, stations]
VALLEY_POWER = 1.6  # the width falls as this power of foE, since the same light fills it [models]
VALLEY_SCATTER = 0.5  # of the logarithm of the width [models]
WIDEST_VALLEY = 160.0  # km; a layer that has not lifted has a tail down to here [models]
VALLEY_STRETCH = 0.44  # of the width; how far the fit may change a valley [models, stations]
MOST_STRETCH = 35.0  # km; the same for a wide valley [models]
VALLEY_DEPTH = 120.0  # km; a valley this wide sinks, on average, to half the E peak [models]
VALLEY_FLOOR = 0.019, 0.999  # of the E peak's density; its range, at that width [models]
LEAST_STRETCH = 1.0  # km; the fit may change even the narrowest valley by this much [models]
HIDDEN_VALLEY = 40.0  # km; of a further valley that a cusp within a trace may hide [models]

# The underside of the layer itself.
UNDERSIDE = 50.0  # km; its height among the fitted echoes, and the error of that [models]
GAUSSIAN_SHARE = 1 / 3  # of the undersides are Gaussian; the others, sech², are longer [models]
ROUGHNESS = 15.0, 300.0  # km for each factor e in fN: from a smooth night to an F1 ledge [models]
RIPPLES = 9  # cosines, by which the slope may depart from its shape's [models]
BROAD_RIPPLES = 3  # the ripples beyond this order fade [models]
RIPPLE_FLOOR = 0.5  # of the first echo's frequency; no ripple is steeper below it [models]
UNKNOWN_BASE = 500.0  # km; the error of a base that only the echoes can give [usual]
SMOOTHER = 3.0  # times; an E layer or a lifted layer ripples this much less [models]

# A lifted layer: a sharp underside, far above thin plasma. It is most often seen after sunset.
#: Its chance, which the echoes then raise or lower. Sunlight usually fills the gap [dusk, valleys]
LIFTED_CHANCE = {"night": 0.1, "day": 0.05}
#: km; that chance grows from nothing as the lowest echo rises, and leaves room [dusk, valleys]
LIFTED_ECHO = {"night": (250.0, 290.0), "day": (165.0, 185.0)}
LIFTED_FOE = 0.45  # MHz; the plasma that is left beneath at night [dusk]
LIFTED_DEPTH = 50.0  # km; from the lowest echo's virtual height down to that plasma [dusk, valleys]

# The echoes.
FITTED_RANGE = 1.6  # echoes up to this many times the first one's frequency are fitted [models]
FITTED_SHARE = 1 / 3, 0.92  # of the last frequency; they reach between these two [models]
ERROR_FLOOR = 0.6  # km; however good the echoes, no candidate follows them more closely [models]
TEMPERING = 1 / 3  # neighbouring echoes depart from a candidate alike: three count as one [models]
X_OFFSETS = 0.5, 4.0  # km; the error of X heights against O: scaled together, or apart [models]
SCALED_APART = 0.35  # the chance of the second [models]

# A textbook layer, beside a real one.
#: The span is the last echo's frequency over that one step before the first. A real night passes
#: for a formula only over a short span, so a textbook layer's odds rise with it [models, layers]
TEXTBOOK_SPAN, TEXTBOOK_ODDS = (2.5, 3.9), (0.003, 6.0)
SWEEP_STEP = 0.1  # MHz; a sparser table is no ionosonde's sweep, so its span says less [layers]
DATED_TEXTBOOK = 0.01  # times those odds, given a time and a place, or foE [layers]
SOUNDING_STEP = 2.0  # km; such a trace is surely measured, if it is rounded to this [usual]
#: The odds that a table was computed with no field, if one is given, or only a place [layers]
FIELD_LEFT_OUT = {"given": 0.1, "place": 3.0}
#: km of noise, besides the rounding, and its chance. Most tables have none [layers]
NOISE = 0.003, 0.03, 0.1, 0.3, 0.6, 1.0, 1.5, 2.2, 3.3, 5.0
NOISE_CHANCE = 0.6, 0.08, *[0.04] * 8
#: km of reading error, and the odds that a real layer's trace is so exact [models, layers]
REAL_ERROR, REAL_ERROR_ODDS = (0.05, 0.3, 0.6), (1e-6, 0.02, 1.0)
DEPARTURE = 20.0  # km; of a real layer's trace from a formula [models]
DEPARTURE_SCALE = 0.4  # in ln f; the correlation length of that departure [models]
TAIL_DOUBT = 0.4  # of an echo's delay; how far a formula's tail is in doubt, in noise [layers]
NOISY = 0.6  # km; with a smaller reading error that doubt shrinks in proportion [layers]
NEGLIGIBLE = 1e-3  # a smaller chance moves no height by 0.1 km

# The interval.
#: An interval takes in the whole of a case that is this likely [models, layers]
CREDIBLE = {"textbook": 0.015, "real": 0.007, "other": 0.01}
FIELD_SHARE = 0.3  # of an echo's delay; the most that a field left out may cause [models]
RANGE_ERROR = 0.3  # km; shared by all the echoes of a sounding, so no mean removes it [usual]
PROPAGATED_SHARE = 0.7  # of the error at the E layer's top, which is less lower down [models]
PEAK_BASE = 0.85  # of the last frequency; hmF2 is no surer than the heights from there up [models]
PEAK_ERROR = 1.5, 0.25  # km, and share of the rise from the last echo; 90% of hmF2's own [models]


def zenith_angles(time: datetime, latitude: float, longitude: float) -> tuple[float, float]:
    """The sun's angle from the vertical now and at noon, in degrees, to about one degree."""
    time = time.astimezone(UTC) if time.tzinfo else time
    season = 2 * math.pi * (time.timetuple().tm_yday - 81) / 365
    declination = math.radians(23.44) * math.sin(season)
    sundial = 9.87 * math.sin(2 * season) - 7.53 * math.cos(season) - 1.5 * math.sin(season)
    hour = math.radians(15 * (time.hour + (time.minute + sundial) / 60 - 12) + longitude)
    north = math.radians(latitude)
    cosine = math.sin(north) * math.sin(declination)
    cosine += math.cos(north) * math.cos(declination) * math.cos(hour)
    return math.degrees(math.acos(max(-1, min(1, cosine)))), abs(math.degrees(north - declination))


def sunlit_foe(ionogram: Ionogram) -> float | None:
    """The expected foE (MHz), if time and place are known.

    By the formula of Kouris and Muggleton, with the twilight that the International Reference
    Ionosphere gives it.
    """
    if ionogram.time is None or ionogram.latitude is None or ionogram.longitude is None:
        return None
    zenith, noon = zenith_angles(ionogram.time, ionogram.latitude, ionogram.longitude)
    spots = ionogram.sunspot_number
    spots = USUAL_SUNSPOT_NUMBER if spots is None or spots < 0 else spots
    flux = 63.7 + 0.728 * spots + 0.00089 * spots**2  # at 10.7 cm

    latitude = abs(ionogram.latitude)
    cosine = math.cos(math.radians(latitude))
    if latitude < 32:
        place, exponent = 23 + 116 * cosine, -1.93 + 1.92 * cosine
    else:
        place, exponent = 92 + 35 * cosine, 0.11 - 0.49 * cosine
    season = math.cos(math.radians(min(noon, 86))) ** exponent
    twilight = zenith - 3 * math.log1p(math.exp((zenith - 89.98) / 3))  # stays below 90°
    hour = math.cos(math.radians(twilight)) ** (1.2 if latitude > 12 else 1.31)
    return max(((1 + 0.0094 * (flux - 66)) * place * season * hour) ** 0.25, NIGHT_FOE)
