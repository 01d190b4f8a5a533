"""The prior: all that `invert` believes about the plasma that no echo shows, in one table.

Each constant has its unit and its reason, and then the data on which it was chosen:

[models]     the 180 model ionospheres in benchmarks/ionospheres.jsonl.xz
[stations]   the Jicamarca and Tromsø records, beside those stations' own profiles
[dusk]       the synthetic day and the students' projects, which lift their layer after sunset
[valleys]    272 soundings of PyIRI 0.1.7, and 80 of a Chapman F layer above a deep valley
[radar]      50 profiles from radars and from a physics model
[textbook]   a usual value, which was not tuned

No constant depends on the station or on the model.
"""

# The E layer.
E_PEAK = 110.0  # km; where the sun's light is absorbed [textbook]
E_HALF_THICKNESS = 20.0  # km; of the parabola that stands for an unseen E layer [textbook]
E_THICKNESS_ERROR = 0.15  # of that thickness [models]
THICKEST_E_CAP = 30.0  # km; the half thickness of the parabola that caps an E trace [stations]
BASE = 85.0  # km; the top of the D region, where a seen E layer starts [models]
BASE_ERROR = 3.0  # km; of BASE and of E_PEAK [models]
BASE_FREQUENCY = 0.25  # MHz; the plasma frequency at BASE [models]
LOWEST_HEIGHT = 70.0  # km; no real layer reaches further down [textbook]
LEDGE = 0.8  # of the way down to BASE; how far plasma may reach below the first E echo [radar]
#: The relative error of foE: as read, from the sun by day or night, or with no time [models]
FOE_ERRORS = {"read": 0.03, "day": 0.12, "night": 0.2, "unknown": 0.3}

# The valley between the E and F layers.
VALLEY_WIDTH = 55.5  # km; its usual width where foE is 1 MHz [models, stations]
VALLEY_POWER = 1.6  # the width falls as this power of foE, since the same light fills it [models]
VALLEY_SCATTER = 0.5  # of the logarithm of the width [models]
WIDEST_VALLEY = 160.0  # km; a layer that has not lifted has a tail down to here [models]
VALLEY_STRETCH = 0.44  # of the width; how far the fit may change a valley [models, stations]
MOST_STRETCH = 35.0  # km; the same for a wide valley [models]
VALLEY_DEPTH = 120.0  # km; a valley this wide sinks, on average, to half the E peak [models]
HIDDEN_VALLEY = 40.0  # km; of a further valley that a cusp within a trace may hide [models]

# The underside of the layer itself.
UNDERSIDE = 50.0  # km; its height among the fitted echoes, and the error of that [models]
GAUSSIAN_SHARE = 1 / 3  # of the undersides are Gaussian; the others, sech², are longer [models]
ROUGHNESS = 15.0, 300.0  # km for each factor e in fN: from a smooth night to an F1 ledge [models]
RIPPLES = 9  # cosines, by which the slope may depart from its shape's [models]
BROAD_RIPPLES = 3  # the ripples beyond this order fade [models]
SMOOTHER = 3.0  # times; an E layer or a lifted layer ripples this much less [models]

# A lifted layer: a sharp underside, far above thin plasma. It is most often seen after sunset.
#: Its chance, which the echoes then raise or lower. Sunlight usually fills the gap [dusk, valleys]
LIFTED_CHANCE = {"night": 0.1, "day": 0.05}
#: km; that chance grows from nothing as the lowest echo rises, and leaves room [dusk, valleys]
LIFTED_ECHO = {"night": (250.0, 290.0), "day": (165.0, 185.0)}
LOW_SUN = 1.8  # MHz; a higher foE, or an E trace, makes it day [dusk]
LIFTED_FOE = 0.45  # MHz; the plasma that is left beneath at night [dusk]
LIFTED_DEPTH = 50.0  # km; from the lowest echo's virtual height down to that plasma [dusk, valleys]

# The echoes.
FITTED_RANGE = 1.6  # echoes up to this many times the first one's frequency are fitted [models]
FITTED_SHARE = 1 / 3, 0.92  # of the last frequency; they reach between these two [models]
LIKENESS = 0.6  # km; however good the echoes, no candidate follows them more closely [models]
TRUST = 1 / 3  # neighbouring echoes depart from a candidate alike, so three count as one [models]
X_OFFSETS = 0.5, 4.0  # km; the error of X heights against O: scaled together, or apart [models]
SCALED_APART = 0.35  # the chance of the second [models]
FIELD_SHARE = 0.3  # of an echo's delay; the most that a field left out may cause [models]
