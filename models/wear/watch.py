"""Works out how the sensors are worn from the motion itself, and follows a strap as it slips."""

import math
from collections import deque
from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from models.events import WearEvent
from models.motion import rotation
from models.motion import thresholds as motion_th
from models.motion.filter.tracker import raw_frames_of
from models.motion.frame import Frame, splice
from models.motion.repair.lead_in import levelled
from models.samples import ARM_SEGMENTS, Arm, Batch
from models.wear import evidence as evidence
from models.wear import thresholds as th
from models.wear.belief import Placement, Turns
from models.wear.hanging import Hanging, is_hanging, is_still
from models.wear.wearing import Wearing, straightened


class WearWatch:
    """Takes the tracker's frames. `wearing` starts as given, and is the best guess so far."""

    def __init__(self, wearing: Wearing, checked: bool = False) -> None:
        self.wearing = self._given = wearing
        self._placement, self._turns = Placement(checked), Turns()
        self._clean: deque[Frame] = deque(maxlen=round(th.STRETCH_S / motion_th.FRAME_S))
        self._burst: list[Frame] = []
        self._clean_from_t = self._looked_t = -math.inf
        self._moved_s, self._seen_t = 0.0, math.inf
        self._told: set[str] = set()
        self._slipped: Wearing | None = None  # a small correction, which waits for a quiet moment
        self._arm_is_sure = False
        self._hanging = Hanging()
        # The motion speaks against `wearing`, but not yet clearly for anything else.
        self.in_doubt = False

    def step(self, frame: Frame) -> WearEvent | None:
        """Each problem is told once."""
        sensors = [s for s in ARM_SEGMENTS if s in frame.tracks]
        now_t, before, had_burst = frame.t.item(-1), self.wearing, bool(self._burst)
        first_t = frame.t.item(0)
        if first_t - self._seen_t > th.RESTRAP_S:
            self._placement, self._turns, self._hanging = Placement(False), Turns(), Hanging()
            self._arm_is_sure = False
        speed_dps, clipped = 0.0, False
        for sensor in sensors:
            speed_dps += frame.tracks[sensor].fastest_dps / len(sensors)
            clipped |= frame.tracks[sensor].any_clipped
        self._seen_t = self._seen_t if math.isnan(speed_dps) else now_t
        if clipped or not speed_dps < th.BURST_DPS:
            self._look(sensors, now_t)
            self._clean.clear()
            lost = math.isnan(speed_dps) or clipped
            self._clean_from_t = now_t + lost * th.AFTER_CLIP_S
            self._burst = [*self._burst[-th.BURST_FRAMES :], frame]
        else:
            if self._burst:
                self._check_arm(sensors)
            if self._clean and first_t - self._clean[-1].t.item(-1) > motion_th.GAP_S:
                self._clean.clear()
            if now_t >= self._clean_from_t:
                self._clean.append(frame)
                self._moved_s += motion_th.FRAME_S * (speed_dps > th.MOVING_DPS)
            settled = self._turns.is_known and not self.in_doubt
            if now_t - self._looked_t >= (th.SETTLED_EVERY_S if settled else th.EVERY_S):
                self._look(sensors, now_t)
            if (
                speed_dps < th.MOVING_DPS
                and len(sensors) > 1
                and (self._slipped or is_still(frame))
            ):
                self._at_ease(frame)
        if self._looked_t == now_t or had_burst or self.wearing is not before:
            self.in_doubt = self._placement.doubts(self.wearing) or self._turns.doubts(self.wearing)
        return None if self.wearing is before else self._event(now_t)

    def _look(self, sensors: list[str], now_t: float) -> None:
        if self._moved_s < th.MOVED_S or len(self._clean) * motion_th.FRAME_S < th.LEAST_S:
            return
        self._looked_t, self._moved_s = now_t, 0.0
        stretch = splice(self._clean, sensors)
        lost = np.isnan(sum(track.q[:, 0] for track in stretch.tracks.values()))
        stretch = stretch.picked(~lost) if lost.any() else stretch
        if len(stretch.t) < th.LEAST_S / motion_th.GAP_S:
            return
        motions, fresh = evidence.motions(stretch), Placement(checked=False)
        self._placement.add(seen := evidence.sighting(motions))
        if len(sensors) > 1:
            # Straps that were put on again must not be outvoted by all that came before.
            fresh.add(seen)
            if fresh.behind(self.wearing) > th.AFRESH_COST:
                self._placement = fresh
        wearing = self._placement.best(self.wearing)
        if wearing is not self.wearing:
            self._start_afresh(wearing)
        # A player who never stands still leaves the tilt unsure, until the stretch is long.
        level = all(track.tilt_sd_deg < th.TILT_SD_DEG for track in stretch.tracks.values())
        if len(sensors) > 1 and (level or stretch.t[-1] - stretch.t[0] > th.MOVER_LEAST_S):
            unturned = levelled(straightened(stretch, self._unturned))
            same = all(track is stretch.tracks[s] for s, track in unturned.tracks.items())
            self._turns.add(motions if same else evidence.motions(unturned))
            if not self._arm_is_sure and self._turns.suggests_other_arm():
                self._change_arm()
            self._follow_turns()

    @property
    def _unturned(self) -> Wearing:
        return replace(self.wearing, turn_deg={}) if self.wearing.turn_deg else self.wearing

    def _start_afresh(self, wearing: Wearing) -> None:
        self.wearing, self._slipped = replace(wearing, turn_deg={}), None
        self._turns, self._hanging, self._arm_is_sure = Turns(), Hanging(), False

    def _change_arm(self) -> None:
        arm: Arm = "left" if self.wearing.arm == "right" else "right"
        self.wearing, self._slipped = replace(self._unturned, arm=arm), None
        self._turns.mirror()
        self._hanging = Hanging()

    def _check_arm(self, sensors: list[str]) -> None:
        """A throw turns the shoulder inward, which tells a wrong arm from two turned straps."""
        frames, self._burst = self._burst, []
        if len(sensors) < 2:
            return
        inward_dps = evidence.throw_twist_dps(straightened(splice(frames, sensors), self._unturned))
        if inward_dps is None:
            return
        if inward_dps < 0:
            undo = self.wearing.arm != self._given.arm and not self._arm_is_sure
            only_sign = -inward_dps >= th.HARD_THROW_DPS and not self._turns.is_known
            least_deg = th.BACKWARD_DEG if self._arm_is_sure else th.SIDEWAYS_DEG
            if not (undo or only_sign or self._turns.bends_backward(least_deg)):
                return
            self._change_arm()
        self._arm_is_sure = True
        self._turns.saw_throw()
        self._follow_turns()

    def _follow_turns(self) -> None:
        same = self._unturned == replace(self._given, turn_deg={})
        turn_deg = self._turns.corrections_deg(
            self.wearing.turn_deg,
            self._given.turn_deg if same else {},
            self._hanging.forearm_turn_deg(),
        )
        wearing = replace(self.wearing, turn_deg=turn_deg)
        change_deg = _turned_deg(wearing, self.wearing)
        if change_deg >= th.TURNED_DEG:
            self.wearing, self._slipped = wearing, None
        else:
            self._slipped = wearing if change_deg >= th.SLIP_DEG else None

    def _at_ease(self, frame: Frame) -> None:
        frame = straightened(frame, self._unturned)
        self._hanging.step(frame)
        if self._slipped and is_hanging(frame):
            self.wearing, self._slipped = self._slipped, None

    def _event(self, t: float) -> WearEvent | None:
        given, now = self._given, self.wearing
        found = {
            "sensors_swapped": now.swapped != given.swapped,
            "upside_down": _flipped_sensors(now) != _flipped_sensors(given),
            "turned": _turned_deg(now, given) >= th.TURNED_DEG,
            "wrong_arm": now.arm != given.arm,
        }
        problems = [code for code, is_so in found.items() if is_so and code not in self._told]
        self._told = {code for code, is_so in found.items() if is_so} | (self._told & {"turned"})
        if not problems:
            return None
        return {"type": "wear", "t": round(t, 3), "problems": problems, "corrected": True}


def _flipped_sensors(wearing: Wearing) -> set[str]:
    return {wearing.sensor_on(segment) for segment in wearing.upside_down}


def _turned_deg(a: Wearing, b: Wearing) -> float:
    turns = (a.turn_deg.get(s, 0.0) - b.turn_deg.get(s, 0.0) for s in ARM_SEGMENTS)
    return max(abs(rotation.wrapped_deg(turn)) for turn in turns)


def differ_much(a: Wearing, b: Wearing) -> bool:
    """Whether what was made of the motion under one is worthless under the other."""
    same = replace(a, turn_deg={}) == replace(b, turn_deg={})
    return not same or _turned_deg(a, b) >= th.TURNED_DEG


def find_wearing(batches: Iterable[Batch], given: Wearing) -> tuple[Wearing, list[WearEvent]]:
    """From a recording's first minutes, for work that can then start again from its beginning."""
    watch, events, first_t = WearWatch(given), [], math.inf
    for frame in raw_frames_of(batches):
        first_t = min(first_t, float(frame.t[0]))
        if frame.t[0] - first_t > th.FIND_S:
            break
        events += [event] if (event := watch.step(frame)) else []
    return (watch.wearing if events else given), events
