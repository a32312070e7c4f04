"""Every threshold of the coach, with its unit and its reason.

The fault limits are in faults.py, and the pass marks of the symbols in each reference.
"""

# Quantization.
LEVEL = 0.35  # Lian et al. 2020
LEVEL_HYSTERESIS = 0.04  # about 2.5 degrees: more than the filter's jitter
# The paper does not give its Kalman filter's tuning. This one settles in about 20 ms.
ACCEL_NOISE_G = 0.1
ACCEL_WALK_G_PER_RTS = 0.35

# Points.
SPACING_DEG = 12.0  # more than a learner's tremor, and a fifth of the shortest step
TREMOR_DPS = 200.0  # a slower frame is taken by its mean, which a tremor hardly moves
MOST_POINTS_A_SAMPLE = 6  # more is a jump of the filter, and no movement
# A pose is held once the arm has kept to it for this long...
HOLD_S = 0.3
HOLD_DRIFT_DEG = 3.5  # ...moving no further than this...
HOLD_SHAKE_DEG = 9.0  # ...and trembling by less than this from frame to frame
SAME_POSE_DEG = 7.0  # a hold that drifts further is a new one
BACK_AT_POSE_DEG = 18.0  # this near an earlier pose, the player has gone back to it

# The phase checker, in marks. A point earns at most one.
HOLD_MARKS = 3.0  # but a hold is where a learner means to be
NO_THROW_ODDS = 0.22  # whoever wears a coach throws more often than the trees' examples do
ASKED_ODDS = 5.0  # in the drill, a player mostly does as they are asked
NO_THROW_SHARE = 0.5  # a throw begins like much else, so being like nothing earns less
SKIP_COST = 1.5  # for each step that is left out, but the wind-up, which a fielder has none of
PASS_COST = 2.5  # for not stopping at a pose, after stopping at the one before
LINGER_COST = 1.5  # for going on in a step after its pose, which is where it ends
BACK_COST = 1.8  # for going back to an earlier step, or for there being no throw after all
RELEASED_COST = 8.0  # the last, in mid-release, where a clipped gyro garbles a few points
REFERENCE_SAY = 3.0  # what spelling an exact reference's step adds to the odds on it

# What the phase checker's subsequence amounts to.
THROW_MARKS = 4.0  # over an even chance; a pitch has about 20, and a beginner's throw 8
FOLLOW_THROUGH_POINTS = 14  # that count toward those; later, arms do all sorts of things
BEGUN_MARKS = 10.0  # in the stride and the cocking; a smash has fewer
STRIDE_MARKS, STRIDE_LIKENESS, GIVEN_UP_MARKS = 4.0, 0.55, 1.5  # of a throw that is abandoned
FOLLOWED_SHARE = 0.12  # of the likeness on the way down; with less, the arm only stood down
LEAST_POINTS = 3  # fewer are no stride, or no release
PASSED_MARKS = 1.5  # this far into a step, the one before is over
AFTER_POINTS = 5  # and this far into standing up, the throw is
TURN_BACK_POINTS = 9  # it takes up to this many to tell giving up from trying again
PUSH_SHARE = 0.6  # of a release's likeness; more, and the arm never went back
STEP_LIKENESS = 0.65  # a step is told only in what is this much like a throw
SURE_FINISH = 0.8  # a less likely finish may be the pose before, so its verdict waits

# When to speak.
WAITING_S = 0.25  # a slow throw's points wait this long for others to share the trees with...
IDLE_WAITING_S = 0.8  # ...and those of any other movement this long
TELL_FASTEST_DPS = 450.0  # any faster, and the throw is over before a step could be read
BURST_DPS = 900.0  # an arm that is this fast at release will not stop before its finish
BURST_LONGEST_S = 0.07  # from layback to release, at half a pitcher's pace
FIRST_READ_S = 0.28  # from the start of such a burst until its points are needed...
FIRST_LOOK_S = 0.35  # ...and from its release: as long as a verdict due within 0.5 s can afford
LEARNING_S = 120.0  # for this long after a held layback, the player is taken to be learning
LOST_S = 2.0  # without samples for longer, the attempt is over
HOLD_LONGEST_S = 30.0  # nobody holds a pose for longer
ATTEMPT_LONGEST_S = 60.0  # which bounds time and memory
READY_DPS, READY_S = 40.0, 0.3  # getting ready: both segments slower than this for this long

# The stretch of signal that is judged.
WIND_UP_POINTS, WIND_UP_S = 2, 1.0  # it starts this far before the stride, at the most
LEAST_STRIDE_S = 0.7  # a pitcher's, which shows enough of the elbow's hinge
BURST_S, BURST_POINTS = 0.5, 4  # the gyro alone is trusted from this long before release...
SETTLED_SHARE = 0.33  # ...or this far before forearm upright, and for this much of what follows
HINGE_SAMPLES = 50
# A step is unknown if a sensor was blind for this much of it, within these bounds...
BLIND_SHARE, BLIND_LEAST_S, BLIND_LONGEST_S = 0.4, 0.021, 0.14  # a sample at 50 Hz; two at 15
# ...or if blindness elsewhere leaves its tilt this unsure. Faults lie 15 degrees past a limit.
MAX_DOUBT_DEG = 12.0

# Landmarks and angles.
LANDMARK_POINTS = 3  # the phase checker is seldom further off
TURN_EDGE_SHARE = 0.15  # of its peak rate: the inward turn starts and ends here
PAUSE_SHARE = 0.02  # of the same
FINISH_FALL_DEG = 15.0  # until it has fallen this far, the arm may still be rising from release
FINISH_RISE_DEG = 8.0  # less is a wobble on the way down
FINISH_LOW_DEG = 30.0  # an arm that is this low has followed through, even if it goes lower
LOW_DEG = 35.0  # an upper arm under this is down by the side
LAID_BACK_SHARE = 0.3  # of the way to release: the torque peaks, and the elbow is still bent
LEAST_LAYBACK_DEG = 60.0  # a learner who holds only 85 still shows 70 against gravity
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
SURE_SHARE = 0.6  # of that, so one standard deviation: an angle this far past its limit is a fault
WIDE_DEG = 12.0  # with more uncertainty than this, an angle near its limit is not called fine
# Steps are out of order if, on average, another step's patterns match each this much better than
# its own. The oddest throws trail by 0.2, and throws against a shuffled reference by about 0.35.
ORDER_LEAD = -0.22

# Teaching.
TEACH_THROWS, TEACH_LEAST_THROWS = 5, 3
TEACH_PATTERNS = 4  # for each step and sensor
TEACH_SYMBOLS = 4  # the longest sequence in the paper
TEACH_ROOM_DEG = 15.0  # between a player's usual angle and a limit moved to allow it

# Elbow torque. The body is de Leva's (1996) young man: lengths as shares of height, masses as
# shares of the whole, and centres of mass and radii of gyration as shares of the segment.
FOREARM_LENGTH, FOREARM_MASS, FOREARM_CENTRE, FOREARM_GYRATION = 0.1545, 0.0162, 0.457, 0.276
HAND_LENGTH, HAND_MASS, HAND_CENTRE, HAND_GYRATION = 0.0495, 0.0061, 0.79, 0.628
BALL_KG = 0.145  # a baseball, at the knuckles
# From the upper arm's and the forearm's sensor, as shares of height, worn as the manual shows.
SENSORS_TO_ELBOW = ((-0.076, 0.0, -0.025), (0.125, 0.0, -0.015))
TORQUE_CLIPPED_WEIGHT = 0.02  # a guess past the rail is about 7 g off, and a sound axis 1 g
TORQUE_LEAST_FLEXION_DEG = 30.0
