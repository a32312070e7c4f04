"""How the device is worn, and the change of axes that undoes it.

All later analysis sees a right arm with straight straps.
"""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field

from models.motion.axes import Axes, straight_axes
from models.motion.filter.tracker import raw_frames_of
from models.motion.frame import Frame
from models.samples import ARM_SEGMENTS, ARMS, SEGMENTS, Arm, Array, Batch, InputError


@dataclass(frozen=True)
class Wearing:
    """`turn_deg` is each strap's turn about the arm; positive is toward the inside.

    With `swapped`, the sensor that is recorded as the forearm's sits on the upper arm, and the
    other way round. `turn_deg` and `upside_down` name a sensor by where it sits.
    """

    arm: Arm = "right"
    turn_deg: Mapping[str, float] = field(default_factory=dict)
    swapped: bool = False
    upside_down: frozenset[str] = frozenset()

    def __post_init__(self) -> None:
        if self.arm not in ARMS:
            raise InputError(f"arm must be right or left, not {self.arm!r}")
        object.__setattr__(self, "upside_down", frozenset(self.upside_down))
        if strangers := self.upside_down - set(SEGMENTS):
            raise InputError(f"upside_down has {min(strangers)!r}, which is no segment")

    @property
    def is_plain(self) -> bool:
        """On the right arm, with nothing to undo."""
        turned = any(self.turn_deg.values())
        return self.arm == "right" and not (turned or self.swapped or self.upside_down)

    def sensor_on(self, segment: str) -> str:
        """The name in the recording of the sensor that sits there, and the other way round."""
        if self.swapped and segment in ARM_SEGMENTS:
            return ARM_SEGMENTS[1 - ARM_SEGMENTS.index(segment)]
        return segment

    def straight_axes(self, segment: str) -> Axes | None:
        """What undoes the way that a sensor is worn; None if there is nothing to undo."""
        turn_deg, flipped = self.turn_deg.get(segment, 0.0), segment in self.upside_down
        if turn_deg or flipped or self.arm == "left":
            return straight_axes(turn_deg, flipped, self.arm == "left")
        return None

    def sensor_orientation(self, segment: str, q: Array) -> Array:
        """The orientation of the sensor as worn, from that of its straightened twin."""
        axes = self.straight_axes(segment)
        return q @ axes.q.T if axes else q


def straightened(frame: Frame, wearing: Wearing, in_doubt: bool = False) -> Frame:
    """A frame from the tracker, as it would be on a right arm with every strap put on right."""
    if wearing.is_plain and not in_doubt:
        return frame
    tracks = {}
    for segment in frame.tracks:
        track = frame.tracks.get(wearing.sensor_on(segment))
        if track is None:
            raise InputError("sensors can be swapped only if there are two on the arm")
        axes = wearing.straight_axes(segment)
        tracks[segment] = track.in_axes(axes) if axes else track
    return Frame(frame.t, tracks, wearing.arm == "left", in_doubt)


def frames_of(batches: Iterable[Batch], wearing: Wearing) -> Iterator[Frame]:
    """Straightened for a wearing that is known."""
    return (straightened(frame, wearing) for frame in raw_frames_of(batches))
