"""Every threshold of the motion layer, with its unit and its reason."""

# The stream is cut into frames of this length, whatever the batches were. The Kalman
# filter updates once a frame, which keeps numpy's cost per call out of the sample loop.
FRAME_S = 0.1
EDGE_NUDGE = 1e-6  # of a frame, which keeps 0.3 / 0.1 from rounding down into the frame before
FORESEEN_STEP_S = 0.025  # at lower rates the steps are often too uneven to foresee
# Over two sample steps at 15 Hz, the lowest supported rate. A longer step is a gap.
GAP_S = 0.15
# The MPU6050's gyro delay at the filter setting that suits 200 Hz (data sheet, DLPF 2).
SENSOR_DELAY_S = 0.0028

# Full-scale ranges of common gyros. The last count of each is within this share of it.
GYRO_RANGES_DPS = (250.0, 500.0, 1000.0, 2000.0, 4000.0)
RAIL_TOLERANCE = 0.003
# A lone sample at a smaller rail is more likely an honest peak than a clipped one.
LONE_CLIP_MIN_DPS = 1990.0
# Honest peaks up to this are so many that some have two equal samples. A flat top needs four.
COMMON_PEAK_DPS = 500.0
ACCEL_RANGES_G = (2.0, 4.0, 8.0, 16.0, 30.0, 32.0)
RAIL_SHARE = 32767 / 32768
# Some chips flip sign or wrap round past their range. That shows only in samples this close...
OVERFLOW_STEP_S = 0.012
OVERFLOW_LEAST_DPS = 240.0  # ...at about the smallest range or more...
OVERFLOW_SURE_SHARE = 0.5  # ...from a rate that was heading for at least this share of the rail
WRAP_LEAST_RANGE_DPS = 1000.0  # a knock can shake a gyro across a smaller one
WRAP_LONGEST_S = 0.2  # no throw stays past 1,000 deg/s for longer
# The fastest shoulders on record turn at under four times an MPU6050's range.
MAX_EXCESS_SHARE = 3.0

# Kalman filter: what is known at the start.
START_TILT_SD_DEG = 10.0
START_VELOCITY_SD_M_S = 0.3
START_BIAS_SD_DPS = 3.0
# No MPU6050 is further out than this (data sheet: 20 at 25 C, more when hot or cold).
MAX_BIAS_DPS = 30.0

# Kalman filter: how fast that knowledge decays.
TILT_WALK_DEG_PER_RTS = 0.03  # gyro noise, with room for what the model leaves out
TILT_WALK_PER_RATE = 0.004  # scale and cross-axis errors: deg/rt(s) for each deg/s
BIAS_WALK_DPS_PER_RTS = 0.02  # warming up against the skin
COARSE_STEP_ERROR = 0.1  # share of a turn's change between samples that integration misses
# The integration takes up a new bias once it is this far off, which is 0.02 degrees in a frame.
BIAS_STEP_DPS = 0.2

# Kalman filter: the one measurement is that an arm's level velocity stays near zero.
# It holds less well the harder the arm has lately been accelerating.
VELOCITY_SD_M_S = 0.05
VELOCITY_SD_PER_M_S2 = 0.2
ACTIVITY_MEMORY_S = 2.0
# Between hard throws, an arm this active says nothing about the bias.
BIAS_ACTIVITY_G = 0.25
BIAS_AFTER_CLIP_S = 30.0

# At rest the gyro reads its own bias. Limits are on the spread around the recent mean.
REST_S = 0.6
REST_GYRO_DPS = 1.0
REST_ACCEL_G = 0.025
REST_TREMOR_DPS = 5.0  # peak to peak within a frame
REST_MISS_G = 0.035  # two degrees
REST_MEMORY_S = 2.0
REST_BIAS_SD_DPS = 0.15  # a resting arm still sways
REST_GATE_SD = 3.5  # further from the known bias than this is slow motion, not rest
REST_DOUBT_DPS = 0.05  # added to the bias uncertainty by each resting frame that fails the gate

# After clipping or a gap the tilt is lost. It is taken from the accelerometer again,
# trusting calm frames most, until this much calm or this much time has gone by.
RELEVEL_CALM_S = 0.4
RELEVEL_LONGEST_S = 2.0
CALM_RATE_DPS = 150.0
CALM_ACCEL_G = 0.15
RELEVEL_PRIOR_S = 0.002  # the lost tilt counts as this much calm, so a wild frame cannot flip it
# What to assume when no calm came, as on a fielder who walks on.
UNSETTLED_G = 0.5
UNSETTLED_TILT_SD_DEG = 35.0
UNSETTLED_VELOCITY_SD_M_S = 1.5

# The lead-in to a burst is fitted afresh when the live filter is this unsure of its tilt.
LEAD_IN_WHEN_SD_DEG = 1.5
LEAD_IN_S = 6.0
LEAD_IN_LEAST_S = 1.5
LEAD_IN_AFTER_CLIP_S = 0.25  # a throw's own stride and fall are over by then
LEAD_IN_KNOTS = 40
LEAD_IN_BIAS_SD_DPS = 2.0  # a player who never rests leaves it unmeasured
# The body's travel changes by this much within this long, and each joint sways on top of that.
LEAD_IN_TRAVEL_SD_M_S = 0.4
LEAD_IN_TRAVEL_S = 1.5
LEAD_IN_SWAY_SD_M_S = {"trunk": 0.3, "upperarm": 0.3, "forearm": 0.6}
LEAD_IN_DASH_M_S = 1.0  # a velocity further than this from the fit counts for less and less
LEAD_IN_FITS = 3
LEAD_IN_DOUBT_FACTOR = 3.0  # on the fit's own figure, which knows nothing of a run-up

# Smoothing a burst: how well gravity can be seen after it...
SMOOTH_MIN_SAMPLES = 3
GRAVITY_BLUR_S = 0.03
SWING_RADIUS_M = 0.1  # how far the joint above a sensor swings with it
SWING_CHANGE_PER_S = 3.0  # a swing's rate builds up or dies away in about a third of a second
ACCEL_ERROR_G = 0.02  # offset and scale error of an uncalibrated MPU6050
# ...and how uncertain each cause of a miss is.
SCALE_ERROR_RAD_PER_RTRAD = 0.025  # 1 to 2 % of scale error, partly cancelling as axes change
LOBE_SD_SHARE = 0.75  # a cubic across a long flat top is often half the truth
LOBE_SD_RAD = 0.03
LOBE_ITERATIONS = 2
LOBE_DOUBT_RAD = 0.15
# Between two samples the gyro is a guess, and a wild one once the arm has had time to turn
# this far, or this long has passed.
UNSEEN_TURN_DEG = 300.0
UNSEEN_S = 0.5
UNSEEN_RATE_DPS = 100.0  # an arm that is still on both sides of a gap may have moved within it

# From each sensor to the joints, in its own axes, for a teenager of average build.
TO_ELBOW_M = {"upperarm": (-0.13, 0.0, -0.04), "forearm": (0.2, 0.0, -0.03)}
TO_UPPER_JOINT_M = {"upperarm": (0.18, 0.0, -0.04), "forearm": TO_ELBOW_M["forearm"]}
TO_UPPER_JOINT_M["trunk"] = (0.0, 0.0, -0.1)  # the spine, about which it turns
TRUNK_TO_SHOULDER_M = (0.09, 0.18, -0.1)
HINGE_LEAST_SINE = 0.35  # an elbow bent by under 20 degrees does not show its axis

# How closely an elbow, as strapped sensors see it, keeps to the two rules that give heading.
HINGE_SD_DEG = 8.0
STRAP_TURN_SD_DEG = 20.0
JOINT_FORCE_SD_G = 0.1  # what a few degrees of tilt error leak from gravity
JOINT_FORCE_SD_SHARE = 0.15  # the distances above fit nobody exactly
HEADING_STRETCH_S = 2.0
HEADING_MEMORY_S = 8.0  # several repetitions of a movement, and a degree or two of drift
HEADING_SAMPLES = 40  # from each stretch
HEADING_HINGE_WEIGHT = 0.05
HEADING_WOBBLE_WEIGHT, STEADY_ELBOW_SD_DEG = 0.15, 5.0
HEADING_FORCE_SD_G = 0.03

# A swing's speed is its mean over this long, which a clipped gyro still ranks rightly.
SWING_MEAN_S = 0.2
