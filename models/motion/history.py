"""The last few seconds of frames, for analyses that look back."""

import math
from collections import deque
from collections.abc import Sequence

from models.motion.frame import Frame, splice


class History:
    def __init__(self, keep_s: float, segments: Sequence[str]) -> None:
        self.keep_s = keep_s
        self.began_t = math.inf
        self.segments = segments
        self._frames: deque[tuple[float, float, Frame]] = deque()

    def append(self, frame: Frame) -> None:
        start_t = frame.t.item(0)
        self.began_t = min(self.began_t, start_t)
        self._frames.append((start_t, frame.t.item(-1), frame))
        while self._frames[0][1] < start_t - self.keep_s:
            self._frames.popleft()

    @property
    def latest(self) -> Frame:
        return self._frames[-1][2]

    def has(self, segment: str) -> bool:
        return bool(self._frames) and segment in self._frames[-1][2].tracks

    def frames(self, start_t: float, end_t: float) -> list[Frame]:
        """Those that overlap a span."""
        return [f for first, last, f in self._frames if last >= start_t and first <= end_t]

    def between(self, start_t: float, end_t: float, segments: Sequence[str] = ()) -> Frame | None:
        """The same, as one."""
        frames = self.frames(start_t, end_t)
        return splice(frames, segments or self.segments) if frames else None
