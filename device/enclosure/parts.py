"""The parts as they lie on a printer's bed, and as they go together."""

from manifold3d import Manifold

from device.enclosure import case, pod
from device.enclosure import dimensions as mm
from device.wording import SENSOR_NAMES

SEGMENTS = ("forearm", "upperarm", "trunk")


def printed() -> dict[str, Manifold]:
    return {
        "case": case.case(),
        "case-lid": case.case_lid().rotate((180, 0, 0)).translate((0, 0, mm.WALL)),
        "cradle": pod.cradle(),
        **{f"pod-{kind}": pod.pod(kind) for kind in mm.SENSORS},
        **{f"pod-lid-{segment}": pod.pod_lid(SENSOR_NAMES[segment]) for segment in SEGMENTS},
    }


def assembled_pod(kind: str, label: str) -> dict[str, Manifold]:
    """From the skin outward."""
    return {
        "cradle": pod.cradle().translate((0, 0, -mm.WING_HEIGHT)),
        "pod": pod.pod(kind),
        "board": pod.board(kind),
        "cable": pod.cable(),
        "lid": pod.pod_lid(label).translate((0, 0, pod.HEIGHT)),
    }


def assembled_case() -> dict[str, Manifold]:
    lid = case.case_lid().translate((0, 0, case.HEIGHT))
    return {"case": case.case(), **case.contents(), "lid": lid}
