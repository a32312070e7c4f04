"""Every threshold of the rehab analyses, with its unit and its reason."""

# Exercises.
WINDOW_S = 2.0  # Burns et al. 2018, with 75 % overlap
ACTIVE_DPS = 12.0  # RMS; under this and...
ACTIVE_G = 0.03  # ...this spread of acceleration, the arm is at rest and nothing is classified
EXERCISE_SHARE = 0.4  # the probability, for a window to be part of a set
SET_SHARE = 0.55  # and on average, for the set to stand
LEAST_VOTE_SHARE = 0.02  # so that no one window can rule an exercise out
PAUSE_S = 4.0  # a longer one ends the set; a hold at the top is shorter
CHANGE_S = 5.0  # as does this long of another exercise
# To or from an unknown exercise, the motion must have changed too: the cosine between the axes of
# turning falls below the first, or the sine of the forearm's slope moves by more than the second.
SAME_AXES, SAME_REACH = 0.85, 0.35
LEAST_REPS = 4
LONGEST_SET_S = 600.0
# Repetitions. A turn counts once the arm has come back by this share of its usual travel.
REP_RETURN_SHARE = 0.35
REP_LEAST = 5.0  # degrees, or centimetres where the forearm rises but hardly tilts
REP_SMOOTH_S = 0.3
HEADING_DRIFT_S = 6.0  # longer than a repetition; slower change than this is drift
HEIGHT_DRIFT_S = 3.0
MOST_TEMPO_SCATTER = 0.35  # chores repeat too, but not evenly
# Naming. A set takes the likeliest name that has this share of its votes, and whose outline fits.
NAMED_SHARE = 0.25
MOST_DISTANCE = 5.5  # in spreads, with every vote; with half the votes, it is half as far
SORE_RANGE_SHARE = 0.4  # of the usual range; down to this, a smaller movement is the same one
SETS_FOR_A_SPREAD = 6  # with fewer, an exercise's spread is taken as...
UNKNOWN_SPREAD = 1.5  # ...this many times the least, which is about what the seven have
LEAST_TRAVEL_M = 0.05  # the sensor cannot tell less from none
LIVE_NAME_S = 2.0  # the screen's name is judged this often, which spares the processor
# A set with no name must look deliberate, since chores and sport repeat too.
OTHER_LEAST_TEMPO_S = 1.2  # the arms swing faster in walking and running
OTHER_TEMPO_SCATTER = 0.2
OTHER_RANGE_SCATTER = 0.3
OTHER_LEAST_REPS = 5
# Sets by the joint's own angle, with both arm sensors.
LEAST_TRAVEL_DEG = 18.0  # a walking arm swings less
RETURN_SHARE_DONE = 0.5  # of its travel; a hold that sags and is taken up again is one repetition
LEAST_REP_S = 0.7  # out and halfway back; a running arm is quicker...
WIDE_TRAVEL_DEG = 70.0  # ...but does not go this far
FASTEST_REP_DPS = 600.0  # beyond this it is a throw
LONGEST_HOLD_S = 75.0
JOINT_PAUSE_S = 12.0  # a breather within a set is shorter, and a rest between sets longer
JOINT_LEAST_REPS = 3
LONG_SET_REPS = 30  # with fewer, a set may outlast LONGEST_SET_S, as long holds do
HELD_S = 1.5  # two repetitions that are held this long are deliberate too
# A raise also turns the arm and a press also bends the elbow, yet the raise is the exercise.
JOINT_WEIGHTS = {"shoulder_elevation": 1.6, "shoulder_rotation": 0.9, "elbow_flexion": 1.0}
ALIKE_DEG = 40.0  # within which two repetitions share a posture, and a plane
ALIKE_COSINE = 0.75  # between how they share their travel among the joints
BENT_DEG = (30.0, 50.0)  # from a straight elbow to one that shows the shoulder's rotation
ARRIVED_SHARE, ARRIVED_DEG = 0.025, 2.0  # this near the top, the arm is about to stop
# It stops this many times as long after that as it took from four times as far. Easing by a
# cosine gives 1.0, and by least jerk 1.4.
STOPPING_FACTOR = 1.2
STILL_DPS = 12.0  # the live hold runs below this
# A turn may only have taken up the starting position: if the arm then rests this long and goes on,
# or if it began this share of the next one's travel further out.
TAKING_UP_S, TAKING_UP_SHARE = 2.0, 0.25
AT_EASE_S = 2.0  # an arm that has hung still for this long is not between two repetitions
# Against a prescription. The doubt of the measure goes to the player.
TARGET_SLACK_DEG, HOLD_SLACK_S, FAST_SHARE = 5.0, 0.5, 0.6
LEAN_DEG = 15.0
# Teaching: how strongly the network is pulled back toward everyone's, and for how long it learns.
TEACH_PULL = 0.002
TEACH_WEIGHT = 0.3  # of each taught exercise, against all the windows that are rehearsed
TEACH_REMINDERS = 30  # of its windows are kept, so that later lessons do not undo it
TEACH_STEPS = 40
TEACH_LEAST_WINDOWS = 8
TEACH_REPS = 10  # what the player is asked for
TEACH_LEAST_REPS = 7  # fewer are a warm-up, or something else

# Tasks. One is a movement from a calm pose and back to it.
CALM_DPS = 30.0
LEAST_MOVEMENT_DEG = 25.0
RETURN_SHARE = 0.3  # of the movement's furthest point
SHORTEST_TASK_S = 1.2
LONGEST_TASK_S = 30.0  # a frozen shoulder's longest in the paper is about 20
TASK_SHARE = 0.5
# The lift starts and the lowering ends this far along the way, and the hold lies beyond that.
AWAY_SHARE = 0.03
THERE_SHARE = 0.75
FOREARM_PER_UPPERARM = 0.85  # their lengths
