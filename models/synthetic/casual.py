"""Gentle throws and serves as anyone might do them, and the movements most easily taken for them.

No norms exist for these, so every angle and time is drawn from a wide range.
"""

from collections.abc import Callable

import numpy as np

from models.synthetic.joints import STANDING
from models.synthetic.practice import Practice

Range = tuple[float, float]


class Casual:
    """Adds to a practice, with a new style each time."""

    def __init__(self, practice: Practice, rng: np.random.Generator) -> None:
        self._practice, self._rng = practice, rng
        self._turns_deg = 0  # whole circles of the arm, which are never unwound

    def throw(self) -> None:
        """The elbow stays near the shoulder's height, and the hand stops out in front."""
        snap_s = self._draw((0.17, 0.45))
        high_deg = self._draw((50, 110))
        short = self._rng.random() < 0.35  # from the elbow, as a dart is thrown
        self._wind_up((high_deg - 10, high_deg + 10), snap_s, short)
        self._move(-1.6 * snap_s, 0.1 * snap_s, plane=(45, 95), yaw=(-5, 20), bend=(0, 12))
        self._move(-1.2 * snap_s, -0.1 * snap_s, elevation=(high_deg, high_deg + 25))
        self._release("throw", snap_s, (35, 75) if short else (10, 60), (45, 90))
        self._move(-0.1 * snap_s, self._draw((0.3, 0.9)), elevation=(high_deg - 30, high_deg + 15))
        self._stand(snap_s + self._draw((0.0, 0.4)))

    def serve(self) -> None:
        """The arm reaches up to meet the ball, and comes down long."""
        snap_s = self._draw((0.2, 0.38))
        self._wind_up((70, 125), snap_s)
        self._move(-1.3 * snap_s, 0.3 * snap_s, plane=(55, 100), yaw=(-5, 30), bend=(0, 20))
        self._move(-1.8 * snap_s, -0.1 * snap_s, elevation=(120, 160), up_m=(0, 0.08))
        self._release("serve", snap_s, (5, 30), (20, 85))
        self._move(-0.6 * snap_s, self._draw((0.7, 3.0)) * snap_s, elevation=(40, 115))
        self._stand(snap_s + self._draw((0.0, 0.4)))

    def other(self) -> None:
        moves: list[Callable[[], None]] = [
            self._bat, self._bat, self._chop, self._shoot, self._shoot, self._strokes,
            self._knock, self._knock, self._punch, self._drop,
            self._circles, self._strokes, self._fling, self._fling,
        ]  # fmt: skip
        moves[self._rng.integers(len(moves))]()
        self._stand(self._draw((0.0, 0.4)))

    def _wind_up(self, elevation: Range, snap_s: float, short: bool = False) -> None:
        way = self._rng.random()
        if way < 0.2:  # picking the ball up
            self._go((0.5, 0.9), bend=(30, 80), plane=(70, 100), external_rotation=(50, 100),
                     elevation=(30, 80))  # fmt: skip
        elif way < 0.4:  # down and back
            self._go((0.3, 0.6), plane=(-60, 0), elevation=(25, 70), external_rotation=(-60, 20))
            self._practice.rest(-0.15)
        elif way < 0.55:  # holding it ready
            self._go((0.5, 0.9), plane=(20, 80), elevation=(10, 45), flexion=(70, 120))
        lift_s = self._draw((0.45, 0.9) if short else (0.55, 1.1))
        self._move(0.0, lift_s * self._draw((0.6, 1.0)), flexion=(80, 125) if short else (85, 145))
        self._move(0.0, lift_s * self._draw((0.5, 1.0)), external_rotation=(60, 105))
        self._move(0.0, lift_s, elevation=elevation, bend=(-8, 5), pronation=(-20, 70))
        self._move(
            0.0, lift_s, plane=(25, 80) if short else (-15, 60), yaw=(-20 if short else -55, 0)
        )
        pause_s = self._draw((0.0, 0.7)) * (self._rng.random() < 0.3)
        self._practice.rest(lift_s + pause_s + self._draw((0.1, 0.9)) * snap_s)
        self._move(
            -1.7 * snap_s, -0.35 * snap_s, external_rotation=(75, 105) if short else (90, 140)
        )

    def _release(self, kind: str, snap_s: float, flexion: Range, external_rotation: Range) -> None:
        self._move(-self._draw((0.5, 0.8)) * snap_s, 0.45 * snap_s, flexion=flexion)
        self._move(-0.45 * snap_s, 0.55 * snap_s, external_rotation=external_rotation)
        self._move(-0.4 * snap_s, 0.6 * snap_s, pronation=(10, 90))
        self._practice.truth.append({"kind": kind, "t": self._practice.duration_s})

    def _bat(self) -> None:
        """A bat, a club or a racket swung across the body."""
        self._go((0.6, 1.1), yaw=(-80, -20), plane=(0, 60), elevation=(25, 85),
                 external_rotation=(30, 100), flexion=(70, 135), pronation=(-30, 50))  # fmt: skip
        swing_s = self._draw((0.3, 0.6))
        self._move(0.0, 0.55 * swing_s, elevation=(20, 55), flexion=(20, 80))
        self._move(0.45 * swing_s, 1.3 * swing_s, elevation=(50, 100), flexion=(30, 110))
        self._move(0.3 * swing_s, swing_s, external_rotation=(-10, 50), pronation=(0, 90))
        self._go((swing_s, swing_s), yaw=(20, 90), plane=(80, 130))

    def _chop(self) -> None:
        """A bat swung from the shoulder with the hands kept high: the forearm sweeps round."""
        self._go((0.6, 1.1), yaw=(-70, -20), plane=(20, 60), elevation=(30, 70),
                 external_rotation=(80, 125), flexion=(95, 135), pronation=(-30, 50))  # fmt: skip
        self._practice.rest(self._draw((0.0, 0.8)))
        swing_s = self._draw((0.3, 0.55))
        self._move(0.0, 0.55 * swing_s, external_rotation=(125, 165), flexion=(75, 105))
        self._move(0.35 * swing_s, 1.1 * swing_s, flexion=(30, 80), pronation=(0, 70))
        self._move(0.5 * swing_s, 1.2 * swing_s, external_rotation=(40, 90), elevation=(45, 85))
        self._go((swing_s, swing_s), yaw=(20, 70), plane=(90, 130))

    def _shoot(self) -> None:
        """At a basket: the hand goes up, and stays up."""
        self._go((0.5, 1.0), plane=(60, 95), elevation=(40, 100), external_rotation=(65, 95),
                 flexion=(100, 140), pronation=(30, 90), up_m=(-0.15, 0))  # fmt: skip
        self._go((0.18, 0.4), elevation=(105, 160), flexion=(5, 45), up_m=(0, 0.25))

    def _knock(self) -> None:
        """On a door, or with the forearm rocking sideways, a wave."""
        self._go((0.4, 0.8), plane=(30, 95), elevation=(25, 95), external_rotation=(70, 100),
                 flexion=(90, 130), pronation=(0, 90))  # fmt: skip
        joint = ("flexion", "external_rotation")[self._rng.integers(2)]
        beat_s = self._draw((0.11, 0.33))
        size_deg = beat_s * self._draw((80, 180))
        for beat in range(self._rng.integers(4, 9)):
            target_deg = 95 + size_deg * (-1) ** beat
            self._go((beat_s, beat_s), **{joint: (target_deg - 5, target_deg + 5)})

    def _punch(self) -> None:
        for _ in range(self._rng.integers(1, 4)):
            self._go((0.3, 0.6), plane=(40, 90), elevation=(10, 45), external_rotation=(50, 90),
                     flexion=(100, 140), pronation=(-10, 30), yaw=(-25, 0))  # fmt: skip
            self._go((0.18, 0.4), plane=(75, 100), elevation=(70, 100), flexion=(5, 35),
                     pronation=(30, 90), yaw=(0, 30))  # fmt: skip

    def _drop(self) -> None:
        """A catch, a stretch or a jump, and the arm let fall."""
        plane = self._draw((0, 100))
        self._go((0.3, 0.9), plane=(plane, plane), external_rotation=(50, 100),
                 elevation=(70, 170), flexion=(5, 70), pronation=(0, 90))  # fmt: skip
        self._practice.rest(self._draw((0.0, 0.6)))
        self._go((0.35, 0.8), elevation=(-20, 20), flexion=(5, 40), external_rotation=(0, plane))

    def _circles(self) -> None:
        self._round(self._draw((0.6, 1.3)), self._rng.choice([-1, 1]), (5, 30))

    def _strokes(self) -> None:
        """A swimmer's, lying on the front or the back."""
        side = self._rng.choice([-1, 1])
        self._go((0.8, 1.0), bend=(85 * side, 90 * side))
        self._round(self._draw((1.0, 1.8)), -side, (20, 100))

    def _round(self, turn_s: float, way: int, flexion: Range) -> None:
        turns = int(self._rng.integers(3, 6))
        self._go((0.4, 0.6), plane=(55, 90), external_rotation=(50, 100), pronation=(0, 90))
        # Overlapping half turns add up to a steady pace.
        for half in range(1, 2 * turns + 1):
            self._move(0.0, turn_s, elevation=(180 * half * way,) * 2)
            self._go((turn_s / 2,) * 2, flexion=flexion if half % 2 else (5, 20), yaw=(-30, 30))
        self._practice.rest(turn_s / 2)
        self._turns_deg += 360 * turns * way

    def _fling(self) -> None:
        """Any quick moves that leave the elbow low or the arm straight."""
        straight = self._rng.random() < 0.5
        for _ in range(self._rng.integers(2, 5)):
            self._go((0.28, 0.7), plane=(-30, 120), elevation=(0, 160 if straight else 50),
                     external_rotation=(-30, 90), flexion=(0, 35 if straight else 120),
                     pronation=(-60, 90), yaw=(-40, 40), bend=(-5, 30))  # fmt: skip

    def _stand(self, after_s: float) -> None:
        self._practice.rest(after_s)
        rest = {joint: (value, value) for joint, value in STANDING.items()}
        self._go((0.7, 1.4), **rest | {"flexion": (5, 40)})
        self._practice.rest(self._draw((0.1, 1.0)))

    def _go(self, seconds: Range, **joints: Range) -> None:
        self._move(0.0, taken_s := self._draw(seconds), **joints)
        self._practice.rest(taken_s)

    def _move(self, start_s: float, end_s: float, **joints: Range) -> None:
        """Times are from the practice's end so far."""
        targets = {joint: self._draw(span) for joint, span in joints.items()}
        if "elevation" in targets:
            targets["elevation"] += self._turns_deg
        now_s = self._practice.duration_s
        self._practice.motion.move(now_s + start_s, now_s + end_s, **targets)

    def _draw(self, span: Range) -> float:
        return span[0] + (span[1] - span[0]) * float(self._rng.random())
