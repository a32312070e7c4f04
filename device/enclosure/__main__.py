"""usage: python -m device.enclosure PARTS_FOLDER PICTURES_FOLDER"""

import sys
from pathlib import Path

from trimesh import Trimesh

from device.enclosure import dimensions as mm
from device.enclosure import parts
from device.enclosure.picture import exploded
from device.enclosure.shapes import union


def write_parts(folder: Path) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    for name, solid in parts.printed().items():
        mesh = solid.simplify(0.005).to_mesh()
        for suffix in ("3mf", "stl"):
            shape = Trimesh(mesh.vert_properties, mesh.tri_verts, metadata={"units": "millimeters"})
            shape.export(folder / f"{name}.{suffix}")
        print(f"{name}: {solid.volume() * mm.PETG_G_PER_MM3:.1f} g in solid PETG")


def write_pictures(folder: Path) -> None:
    pod, case = parts.assembled_pod("adafruit", "Forearm"), parts.assembled_case()
    front = union(solid for name, solid in case.items() if name.startswith(("screen", "button")))
    exploded(
        {
            "Cradle, on the strap": (pod["cradle"], True),
            "Pod": (pod["pod"], True),
            "Sensor board": (pod["board"], False),
            "Lid": (pod["lid"], True),
        }
    ).save(folder / "pod.png", optimize=True)
    exploded(
        {
            "Case": (case["case"], True),
            "Cell": (case["cell"], False),
            "UPS HAT": (case["ups"], False),
            "Pi Zero": (case["pi"] + case["card"], False),
            "Screen and buttons": (front, False),
            "Lid": (case["lid"], True),
        }
    ).save(folder / "case.png", optimize=True)


if __name__ == "__main__":
    write_parts(Path(sys.argv[1]))
    write_pictures(Path(sys.argv[2]))
