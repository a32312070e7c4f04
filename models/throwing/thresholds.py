"""Every threshold of the coach, with its unit and its reason.

A name that ends in _FULL_S is a time at full pace; divide it by a throw's pace. The fault
limits are in faults.py, and the pass marks of the LCS check in each reference.
"""

# Quantization.
LEVEL = 0.35  # Lian et al. 2020
LEVEL_HYSTERESIS = 0.04  # about 2.5 degrees: more than the filter's jitter
# The paper does not give its Kalman filter's tuning. This one settles in about 20 ms.
ACCEL_NOISE_G = 0.1
ACCEL_WALK_G_PER_RTS = 0.35

# A swing is a burst of internal rotation of the upper arm, which peaks at release.
SWING_MIN_DPS = 220.0  # a twentieth of a college pitcher's 4,500: slower than any drill
SWING_MIN_TURN_DEG = 40.0  # a pitch turns by about 170; a limp one still by half of that
SWING_EDGE_SHARE = 0.25  # the burst starts and ends at this share of its peak
SWING_WIDTH_FULL_S = 0.056  # and lasts this long at full pace
SWING_ALONE_FULL_S = 0.3  # a larger burst this near means that this one is its echo
SWING_MIN_FOREARM_SHARE = 0.25  # the forearm whips round at about 0.65 of the burst's peak
SLOWEST_PACE = 0.06
FASTEST_PACE = 1.3
# If the samples stop while the arm is cocking this fast, the swing fell into the gap.
CUT_OFF_MIN_DPS = 350.0
CUT_OFF_FOREARM_DEG = 60.0
CUT_OFF_GAP_S = 0.07  # just over a sample step at 15 Hz
COCKING_FULL_DPS = 1400.0

# The stretch of signal that is judged.
LOOK_BACK_FULL_S = 1.4  # a wind-up starts about 1.5 s before release
LOOK_BACK_LONGEST_S = 12.0
BURST_S = 2.5  # before release: from here the gyro alone is trusted
SETTLED_FULL_S = 0.13  # the accelerometer is back within its range by then
FOLLOW_THROUGH_FULL_S = 0.35  # Pappas et al. 1985
WAIT_AFTER_FINISH_S = 0.25  # a little more signal in which to see gravity
WAIT_LEAST_S = 0.78  # as long as a verdict due within 1 s can afford
WAIT_STOPPED_S = 0.7
HISTORY_S = LOOK_BACK_LONGEST_S + FOLLOW_THROUGH_FULL_S / SLOWEST_PACE + 1.0

# Landmarks.
UPRIGHT_EARLIEST_FULL_S = 0.25  # before maximal external rotation; it is usually 0.09
UPRIGHT_LATEST_FULL_S = 0.025  # any later, and the forearm is rising again toward release
STRIDE_FULL_S = 0.85  # a stride takes up to 0.75 s, and cocking 0.1 s
STRIDE_LEAST_FULL_S = 0.25  # with less signal than this, the stride's start was not recorded
STRIDE_LOW_DEG = 35.0
HINGE_FULL_S = 0.9  # before release: enough bending to show the hinge, too little to drift
HINGE_END_FULL_S = 0.05  # the forearm gyro clips from here on
HINGE_SAMPLES = 60
PAUSE_SHARE = 0.02  # of the swing's peak rate
FINISH_RISE_DEG = 8.0  # less is a wobble on the way down
FINISH_EARLIEST_FULL_S = 0.1  # until then the arm may still be rising from release

# A step is unknown if a sensor was blind for longer than this within it...
BLIND_FULL_S = {
    "wind_up": 0.15,
    "stride": 0.1,
    "cocking": 0.035,
    "acceleration": 0.025,
    "deceleration": 0.025,
    "follow_through": 0.07,
}
# ...or if blindness elsewhere leaves its tilt this unsure. Faults lie 15 degrees past a limit.
MAX_DOUBT_DEG = 12.0
# Landmarks are a few milliseconds off, so a step may borrow symbols from its neighbours.
STEP_MARGIN_FULL_S = 0.012
# A start is found where the pattern is this close to as complete as it will get.
START_TOLERANCE = 0.1

# Getting ready: both segments slower than this for this long.
READY_DPS = 40.0
READY_S = 0.3

# An abandoned throw: set, then the hands break and the elbow lifts, then the arm is lowered.
SET_FOREARM_DEG = 55.0  # at least
SET_UPPERARM_DEG = 65.0  # at most
GATHERED_FOREARM_DEG = 75.0  # the hands come up to about level, or higher
BREAK_DROP_DEG = 20.0  # as they part, the forearm falls this far...
BREAK_FOREARM_DEG = 70.0  # ...and to below this
LIFTED_DEG = 42.0
LIFTED_FRONT_UP = 0.25  # more, and the elbow was lifted forward, as in a reach
LOWERED_DEG = 35.0
STOPPED_DPS = 15.0
UNSTOPPED_PASS_FACTOR = 1.5
UNSTOPPED_FOREARM_DEG = 110.0  # a hand above the elbow is as likely bound for the hair
ABANDON_IDLE_S = 0.5  # stopped this long with the elbow down, the player has only relaxed
ABANDON_LONGEST_S = 16.0

# The fit check.
FIT_HOLD_S = 1.0
FIT_STEADY_G = 0.07  # about 4 degrees of sway
FIT_ALONG_G = 0.8  # a segment this much along gravity is vertical, to within 37 degrees
FIT_ACROSS_G = 0.4  # and this little is level, to within 24
FIT_LONGEST_S = 14.0
FIT_MOST_TURN_DEG = 25.0
FIT_WRONG_ARM_DEG = 135.0  # mirroring the wrong arm looks like half a turn of both straps

# Teaching.
TEACH_LEAST_THROWS = 3
TEACH_PATTERNS = 4  # for each step and sensor
TEACH_SYMBOLS = 4  # the longest sequence in the paper
TEACH_ROOM_DEG = 15.0  # between a player's usual angle and a limit moved to allow it

# What any overhand throw does. A low, straight arm leaves the least room, so it sets these.
OVERHAND_FOREARM_DEG = 70.0  # the forearm gets at least this high while cocking
OVERHAND_SWEEP_FULL_S = (-0.15, 0.08)
OVERHAND_SWEEP_DEG = 40.0  # real pitches sweep over 90, and shots and raises under 30
UNDERSWING_DEG = 33.0  # golf passes under 10; a low elbow stays over 40
UNDERSWING_RISE_DEG = 45.0
# Everyday gestures are as fast as a slow drill, so a slow swing must match the reference better.
# Little but a throw turns the arm at 1,500 deg/s, so that one need hardly match at all.
THROW_PASS_AT_DPS = (400.0, 700.0, 1500.0)
THROW_PASS_FACTORS = (1.4, 1.1, 0.7)
