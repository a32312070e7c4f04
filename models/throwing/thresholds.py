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
BURST_S = 0.6  # before release: from here the gyro alone is trusted
SETTLED_FULL_S = 0.13  # the accelerometer is back within its range by then
FOLLOW_THROUGH_FULL_S = 0.35  # Pappas et al. 1985
WAIT_LEAST_S = 0.38  # as long as a verdict due within 0.5 s can afford
HARD_PACE = 0.5  # a full effort can measure this low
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
FINISH_LOW_DEG = 30.0  # an arm that is this low has followed through, even if it goes lower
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
# Each angle's standard deviation at best, and what a clipped gyro adds to it.
ANGLE_SD_DEG = {
    "stride_elevation": (2.8, 0.0),
    "cocking_elevation": (2.3, 0.0),
    "cocking_flexion": (3.6, 0.0),
    "release_elevation": (2.3, 2.0),
    "finish_elevation": (2.5, 2.7),
    "layback": (12.0, 0.0),  # the skin turns less than the bone
    "arm_slot": (5.0, 6.0),
}
CROOKED_SD_DEG = 2.0
TILT_SD_SHARE = 0.35  # a tilt error shows in an elevation only along one direction
NINE_IN_TEN_SD = 1.645
WIDE_DEG = 12.0  # with more uncertainty than this, an angle near its limit is not called fine
FOREARM_ROLLS_DEG = (-45.0, 45.0)  # a forearm is off pattern only if it is so at these rolls too
# Landmarks are a few milliseconds off, so a step may borrow symbols from its neighbours.
STEP_MARGIN_FULL_S = 0.012
# Steps are out of order if, on average, another step's patterns match each this much better than
# its own. The oddest throws trail by 0.15, and throws against a shuffled reference by about 0.35.
ORDER_LEAD = -0.17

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
ABANDON_IDLE_S = 2.0  # stopped this long with the elbow down, the player has only relaxed

# Following a throw live. A pose is held once the arm has kept to it for this long...
HOLD_S = 0.3
HOLD_DRIFT_DEG = 3.5  # ...moving no further than this...
HOLD_SHAKE_DEG = 9.0  # ...and trembling by less than this from frame to frame
STOP_S = 0.6  # a shorter hold may be only the slow part of a turn
HOLD_LONGEST_S = 30.0  # nobody holds a pose for longer
LEARNING_S = 120.0  # for this long after a held layback, the player is taken to be learning
LOST_S = 2.0  # without a sensor for longer, the attempt is over
MOVE_LONGEST_S = 3.0  # from one pose to the next
SAME_POSE_DEG = 4.0  # a hold that drifts further is measured again
NEW_POSE_DEG = 18.0  # a sway stays under this
BACK_AT_POSE_DEG = 20.0  # this near an earlier pose, the player has gone back to it
APPROACH_POSES = 60  # frames of motion that are kept from before a throw is known to be one
ATTEMPT_POSES = 400  # and the most in one throw, which bounds time and memory
TELL_FASTEST_DPS = 450.0  # any faster, and the throw is over before a step could be read
FOLLOW_FASTEST_DPS = 900.0  # a quarter turn in one frame
ROLL_WRAP_DEG = 230.0  # half-way from the most layback round to the most inward turn

# The landmarks of a slow throw. They leave room for every fault, and for 80 degrees of layback.
RAISED_DEG = 27.0  # the upper arm stays over this up to release; a low elbow is at about 40
BENT_DEG = 15.0
TURNING_POINT_DEG = 8.0  # an angle this far back from its peak has passed it
UPRIGHT_TURN_DEG = 45.0  # at forearm upright the shoulder has turned out by this much...
UPRIGHT_ROLL_DEG = 50.0  # ...to at least this roll...
UPRIGHT_FOREARM_DEG = 105.0  # ...and the forearm is this high, or else bent up from a low elbow
UPRIGHT_LOW_TURN_DEG = 68.0  # with a low elbow, since getting set can turn it out by 60
LAYING_BACK_ROLL_DEG = 110.0
LAYBACK_ROLL_DEG = 12.0  # layback has this much more roll than forearm upright...
SWEEP_DEG = 18.0  # ...or the elbow has come this far round
SWEEP_ALONE_DEG = 30.0  # with no wind-up, this much shows that it is no rotation exercise
SWEEP_BACK_DEG = 12.0  # an elbow that goes this far back is not throwing
TURN_IN_DEG = 21.0  # less is no inward turn
WIND_UP_DROP_DEG = 15.0  # the forearm dips at least this much out of the set position
RELEASE_TURN_DEG = 15.0  # but from a held layback this is enough
OVERSHOOT_DEG = 33.0  # an arm on its way to a deep layback can come back this far
TURN_PER_SWEEP = 1.2  # from layback to release the arm turns more than it sweeps
STRAIGHT_DEG = 55.0  # the elbow opens to less than this in a throw
FALL_PER_TURN = 0.55  # degrees for each degree of inward turn: a dropped elbow falls by 0.3
FALL_PER_TURN_UPRIGHT = 0.45  # with no layback; an arm that is lowered falls by 0.6 or more
TURNED_ROLL_DEG = 15.0  # the inward turn ends below this
RELEASED_ROLL_DEG = -10.0  # nobody holds a release pose with the forearm pointing down
TURN_BACK_DEG = 45.0  # the roll comes back in the follow-through...
COMES_DOWN_DEG = 40.0  # ...or the upper arm falls this far...
DOWN_DEG = 55.0  # ...to below this
THROWN_DPS = 400.0  # a learner who moves from pose to pose turns at under 300
SET_AFTER_THROW_S = 1.5  # a hold that comes sooner is the finish, not the next set position

# The fit check.
FIT_HOLD_S = 1.0
FIT_STEADY_G = 0.07  # about 4 degrees of sway
FIT_ALONG_G = 0.8  # a segment this much along gravity is vertical, to within 37 degrees
FIT_AT_SIDE_G = 0.93  # the elbow at the side, to within 22; in a set position it is further out
FIT_ACROSS_G = 0.4  # and this little is level, to within 24
FIT_LONGEST_S = 14.0
FIT_MOST_TURN_DEG = 25.0
FIT_WRONG_ARM_DEG = 110.0  # mirroring the wrong arm looks like half a turn of both straps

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
# A serve or smash: the forearm's reach at release is this much more than the layback. A hard
# swing gets more room, since the skin then lags the bone's layback.
SERVE_AT_DPS = (1700.0, 1950.0)  # a clipped swing may read no more than the rail
SERVE_ROOM_DEG = (28.0, 55.0)
SERVE_LEAST_DEG = 95.0  # with a lower reach it is never a serve...
SERVE_ALWAYS_DEG = (155.0, 170.0)  # ...and with a higher one always
SERVE_TWIST_DEG = 20.0  # a throw turns the arm inward by this much more than it lays back
SERVE_RISE_DEG = 34.0  # a thrower's elbow is up by layback, and a server's is still rising
# Everyday gestures are as fast as a slow drill, so a slow swing must match the reference better.
# Little but a throw turns the arm at 1,500 deg/s, so that one need hardly match at all.
THROW_PASS_AT_DPS = (400.0, 700.0, 1500.0)
THROW_PASS_FACTORS = (1.4, 1.1, 0.7)

# Elbow torque. The body is de Leva's (1996) young man: lengths as shares of height, masses as
# shares of the whole, and centres of mass and radii of gyration as shares of the segment.
FOREARM_LENGTH, FOREARM_MASS, FOREARM_CENTRE, FOREARM_GYRATION = 0.1545, 0.0162, 0.457, 0.276
HAND_LENGTH, HAND_MASS, HAND_CENTRE, HAND_GYRATION = 0.0495, 0.0061, 0.79, 0.628
BALL_KG = 0.145  # a baseball, at the knuckles
# From the upper arm's and the forearm's sensor, as shares of height, worn as the manual shows.
SENSORS_TO_ELBOW = ((-0.076, 0.0, -0.025), (0.125, 0.0, -0.015))
TORQUE_CLIPPED_WEIGHT = 0.02  # a guess past the rail is about 7 g off, and a sound axis 1 g
TORQUE_LEAST_FLEXION_DEG = 30.0
# The peak comes just before full layback. Later the elbow straightens, and every gyro clips.
TORQUE_UNTIL_FULL_S = -0.02
