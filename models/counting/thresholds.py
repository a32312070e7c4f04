"""Every threshold of the counter and the workload, with its unit and its reason."""

# The first stage (Rawashdeh et al. 2016).
TRIGGER_ELEVATION_DEG = 45.0
TRIGGER_DPS = 400.0
TRIGGER_UPPERARM_DPS = 350.0  # a gentle serve turns the upper arm at 380
LIFT_SHARE = 0.5  # with more of its rate upward than this, the forearm is only being lifted
PEAK_ALONE_S = 0.5  # a faster moment this near belongs to the same swing

# The window around the peak: long enough to see whether the arm was already in a rhythm.
BEFORE_S = 3.0
AFTER_S = 1.0
SEEN_SPAN_S = (-0.6, 0.2)  # a sensor is asked only if it saw this, but for a gap of...
SEEN_GAP_S = 0.35

# How sure each sensor's classifiers must be that a swing is a throw or a serve. With two, the mean.
# The upper arm makes few fast moves of other kinds, so it can afford less.
SURE = {"arc": {"forearm": 0.65, "upperarm": 0.45}, "shape": {"forearm": 0.6, "upperarm": 0.45}}
# A hard jolt shakes the upper arm's strap. The network is then sure of wrong answers, while trees
# shrug off a few wild features, so their say rises between these two jolts.
SHAKING_G = (5.0, 9.0)
TREES_SAY = {"forearm": (0.5, 0.5), "upperarm": (0.5, 0.8)}
PAPER_SURE = 0.6  # of one class
GENTLE_DPS = 1100.0  # the forearm's peak in the briskest of mimed throws and serves
APART_S = 0.9  # shadow smashes come 1.4 s apart
STOPPED_THROW_S = 1.5  # a swing this near where the coach saw a throw given up was that throw
SAME_THROW_S = 1.0  # a verdict and an action this close are one throw
VERDICT_WAIT_S = 8.0  # the slowest drill's follow-through

# What each sport calls an overarm swing. A hard serve and a throw are too alike for the arm to
# say more than the sport does, and both load the shoulder, so none is dropped for its kind.
SPORTS = {"baseball": "throw", "softball": "throw", "tennis": "serve", "volleyball": "serve"}

# Teaching. The player was asked to throw, so less is needed to believe that they did.
TEACH_EXAMPLES = 3  # of each kind
TEACH_TRIGGER_DPS = {"forearm": 280.0, "upperarm": 220.0}  # above a walking arm's
TEACH_APART_S = 1.3  # dropping the arm after a throw is no second example
OVERARM_NEAR_S = 0.5
OVERARM_TOP_DEG = {"forearm": 145.0, "upperarm": 60.0}  # mimed throws lift the forearm to 160
OVERARM_FALL_DEG = 15.0  # a dart-like toss stops with the forearm still high
TAUGHT_TRIGGER_SHARE = 0.75  # of the gentlest example's peak
TEACH_SURE = 0.2  # the model may doubt an example, but not rule it out
# Distances between outlines. Most of a player's swings lie within the first of one of their
# examples, and nearly all within the second. Between them, the certainty that is needed rises.
TAUGHT_NEAR, TAUGHT_FAR = 0.8, 1.2
TAUGHT_SURE = (0.25, 0.8)


# Algorithm 1 of the paper.
ELEVATION_BIN_DEG, ELEVATION_BINS = 15.0, 12
RATE_BIN_DPS, RATE_BINS = 250.0, 14
EVENT_APART_S = 1.0
CEILING_RESET_DEG = 10.0  # back under by this much before it warns again

# Effort is a swing's speed against the mean of the player's best few of late, as PULSE has it.
EFFORT_BEST_OF = 5
EFFORT_DAYS = 14
HARD_EFFORT = 0.7
# Recent throws set the mark only if they come this near the year's best. Easy tosses do not.
EFFORT_YEAR_DAYS, EFFORT_RECENT_SHARE = 365, 0.85
NEAR_LIMIT_PITCHES = 10  # two or three batters
GAME_BREAK_S = 4 * 3600.0  # with no pitch: longer than a whole game, and shorter than a night
GAME_FORGOTTEN_S = 12 * 3600.0  # until when the player is told that it ended by itself
SAME_GAME_S = 900.0  # pitches this close are one game's, whatever was pressed between them
INNINGS_BREAK_S = 3600.0  # and so are those this close, if a typed total has room for them all
LONGEST_AT_BAT = 15  # pitches; after more, the scorer has stopped marking batters
PHONE_DATE_WAIT_S = 60.0  # after a start, for a phone in reach to say whether a game goes on

# A heavy day, against the player's usual one of late. Our own choice; it only describes.
HEAVY_TIMES_USUAL = 1.5
USUAL_LEAST_DAYS = 3
HEAVY_MOST_LIMITS = 2  # a pitching day at 11 or 12 has about 158 throws, and a limit of 85
HEAVY_AGELESS_THROWS = 120  # Pitch Smart's highest daily limit

# The load trend: the last week against the three before, which share no day with it.
ACUTE_DAYS, CHRONIC_DAYS = 7, 21
STEADY_RATIO = (0.8, 1.3)  # the customary band; it describes, and predicts nothing

# Drift late in a practice, against its first throws.
PRACTICE_BREAK_S = 1800.0
BASELINE_THROWS = 10
LATE_THROWS = 20
RECENT_THROWS = 5
DRIFT_LEAST_DEG = 8.0  # a pitcher repeats within 2, and the measure is good to about 2
DRIFT_SPREADS = 2.5
