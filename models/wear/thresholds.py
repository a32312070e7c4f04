"""Every threshold for working out how the sensors are worn, with its unit and its reason.

A cost is like a negative log-likelihood: a difference of 2 is fair evidence, and one of 4 strong.
"""

# The stretches of unclipped motion that are looked at.
STRETCH_S = 4.0  # the two sensors' headings hardly drift apart in this long
LEAST_S = 1.0
MOVER_LEAST_S = 3.0  # for turns, while the filter's tilt is less sure...
TILT_SD_DEG = 2.0  # ...than this
MOVING_DPS = 45.0
MOVED_S = 0.3  # with less motion since the last look, there is nothing new
EVERY_S = 1.0
SETTLED_EVERY_S = 8.0  # once all is known; and it always looks just before a throw
BURST_DPS = 600.0  # skin and strap do not keep up with more
BURST_FRAMES = 5
AFTER_CLIP_S = 0.5  # the follow-through is over by then
FIND_S = 120.0
BLOCK_S = 0.05  # one cycle of a strap's ringing

# Which sensor is where, and which way it points.
TO_ELBOW_M = 0.14  # from either sensor, between a child's and an adult's
FORCE_SD_G = 0.04  # two accelerometers' scale errors
# For each g along x. A forearm is often raised, and a sensor alone has no other to check it.
HANGING_COST = {"upperarm": 1.5, "forearm": 0.7, "alone": 0.6}
ALONE_LEAST_LOOKS = 4
HANGING_PRIOR_S = 1.5  # a second or two of a raised arm says little
PULL_COST = 0.9
PULL_PRIOR = 0.6  # in seconds of brisk swinging: about one throw, and more than brushing teeth
PLACEMENT_KEPT = 0.85  # of the evidence, at each look
CHANGE_COST = 1.8  # more than a forearm gets from pointing up alone, as when holding a phone
DOUBT_COST = 1.0
AFRESH_COST = 2.5  # one stretch that says this much overrules all before it
RESTRAP_S = 3.0  # after a gap this long, the straps may have been off
CHECKED_FACTOR = 2.0  # on both, after a fit check

# How far each strap is turned.
HINGE_SD_DEG = 10.0
STRAIGHT = 0.62  # the sine of the least bend that counts
RAISED_G = (0.87, 0.96)  # along an upper arm that is out by 30 degrees, and by only 16
CENTRE_WEIGHT = 3.0  # of the elbow's force against the hinge, in finding the heading
THROW_WEIGHT = 2.0  # extra, for the stretch before a throw
TURN_KEPT = 0.6  # of the evidence, after a stretch that says all there is to say
TURN_MOST_COST = 20.0
TURN_WITHIN_DEG = 45.0  # a turn is known once all that are further off than this...
TURN_SURE_COST = 3.5  # ...cost this much more
TURN_DOUBT_COST = 3.0
CARRYING_DEG = 8.0  # the forearm's outward angle at the elbow looks like a turn of this much
USUAL_PRONATION_DEG = 25.0  # on the way up to a throw, the palm is partly down
ROLL_ALONE_DEG = 72.0  # if the arm has not been seen hanging; throwers differ by up to 60
# Up to the first a turn may be the arm's own, and from the second it is all the strap's.
OWN_TURN_DEG = {"upperarm": (20.0, 38.0), "forearm": (28.0, 40.0)}
FOLLOWED_TURN_DEG = (8.0, 18.0)  # the same, once the arm's own is known or outweighed
TURNED_DEG = 32.0  # a correction this large is told to the player
SLIP_DEG = 5.0  # and one under this is not worth making

# Which arm it is.
ARM_SD_DEG = 60.0  # of how far people turn a strap
ARM_COST = 4.0
BACKWARD_DEG = 135.0  # the elbow seems to bend backward, or...
SIDEWAYS_DEG = 60.0  # ...sideways
OVERHAND_DEG = 95.0  # a throw's forearm is above level before the shoulder turns...
THROW_DPS = 1100.0  # ...in this fast
COCKING_S = 0.25  # from this long before release...
COCKED_S = 0.05  # ...to this long before, a hard throw turns the shoulder out
HARD_THROW_DPS = 1800.0

# An arm that hangs at ease is a little out from the side, and its elbow a little bent.
# These are the y and z of up, in degrees, for a strap that is on straight.
HANGING_UP_DEG = {"upperarm": (0.0, 6.0), "forearm": (-10.0, 6.0)}
HANGING_G = 0.9  # along each segment: within 25 degrees of vertical
HANGING_DPS = 10.0
HANGING_KEPT = 0.97  # of the mean, with each still frame
# People hang their arms differently, so only this share of a difference is put down to the strap.
CROOKED_SHARE = {"upperarm": 0.55, "forearm": 0.25}
CROOKED_MOST_DEG = 12.0

REPLAY_S = 25.0  # a whole throw, pose by pose, can be judged again once the wear is corrected

# The fit check.
FIT_HOLD_S = 1.0
FIT_STEADY_G = 0.07  # about 4 degrees of sway
FIT_ALONG_G = 0.8  # a segment this much along gravity is vertical, to within 37 degrees
FIT_AT_SIDE_G = 0.93  # the elbow at the side, to within 22; in a set position it is further out
FIT_ACROSS_G = 0.4  # and this little is level, to within 24
FIT_LONGEST_S = 14.0
FIT_MOST_TURN_DEG = 25.0
FIT_WRONG_ARM_DEG = 110.0  # mirroring the wrong arm looks like half a turn of both straps
