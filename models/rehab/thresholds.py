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
LEAST_REPS = 4
LONGEST_SET_S = 600.0
# Repetitions. A turn counts once the arm has come back by this share of its usual travel.
REP_RETURN_SHARE = 0.35
REP_LEAST_DEG = 5.0
REP_SMOOTH_S = 0.3
HEADING_DRIFT_S = 6.0  # longer than a repetition; slower change than this is drift
HEIGHT_DRIFT_S = 3.0
MOST_TEMPO_SCATTER = 0.35  # chores repeat too, but not evenly
REP_LEAST_M = 0.04  # for the row, in which the forearm rises but hardly tilts
# Teaching: how strongly the network is pulled back toward everyone's, and for how long it learns.
TEACH_PULL = 0.02
TEACH_STEPS = 300
TEACH_LEAST_WINDOWS = 8
TEACH_REPS = 10  # what the player is asked for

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
