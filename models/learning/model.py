"""Model files: a zip of plain arrays and one JSON description, and never a pickle."""

import io
import json
import zipfile
import zlib
from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from importlib import resources
from typing import Any

import numpy as np

from models.learning.forest import Forest
from models.samples import InputError

FORMAT = 1
LARGEST_BYTES = 500_000_000  # unpacked
_ARRAYS = [array.name for array in fields(Forest)]


@dataclass(frozen=True)
class Model:
    """`method` names the features. A released method never changes; a new one gets a new name."""

    mode: str
    method: str
    classes: tuple[str, ...]
    forests: Mapping[str, Forest]
    card: Mapping[str, Any] = field(default_factory=dict)  # how it was made

    @classmethod
    def shipped(cls, mode: str, name: str = "default") -> "Model":
        path = resources.files("models") / "trained" / f"{mode}-{name}.npz"
        if not path.is_file():
            raise InputError(f"no {mode} model called {name!r} is shipped")
        return cls.from_bytes(path.read_bytes())

    @classmethod
    def from_bytes(cls, data: bytes) -> "Model":
        try:
            with zipfile.ZipFile(io.BytesIO(data)) as archive:
                if sum(member.file_size for member in archive.infolist()) > LARGEST_BYTES:
                    raise ValueError("it unpacks to far more than any model")
                about = json.loads(archive.read("model.json"))
                if about["format"] > FORMAT:
                    raise InputError(
                        f"model format {about['format']} is newer than this armcoach; upgrade it"
                    )
                forests = {
                    name: Forest(*(_array(archive, f"{name}.{array}.npy") for array in _ARRAYS))
                    for name in about["forests"]
                }
            return cls(
                about["mode"], about["method"], tuple(about["classes"]), forests, about["card"]
            )
        except InputError:
            raise
        # zipfile has many ways to say that a byte is wrong.
        except (
            zipfile.BadZipFile,
            zlib.error,
            KeyError,
            TypeError,
            ValueError,
            EOFError,
            RuntimeError,
            OSError,
        ) as error:
            raise InputError(f"not a model file, or a damaged one ({error})") from None

    def to_bytes(self) -> bytes:
        about = {
            "format": FORMAT,
            "mode": self.mode,
            "method": self.method,
            "classes": self.classes,
        }
        members = {
            "model.json": json.dumps(
                about | {"forests": list(self.forests), "card": self.card}
            ).encode()
        }
        for name, forest in self.forests.items():
            for array in _ARRAYS:
                np.save(buffer := io.BytesIO(), getattr(forest, array), allow_pickle=False)
                members[f"{name}.{array}.npy"] = buffer.getvalue()
        with zipfile.ZipFile(packed := io.BytesIO(), "w") as archive:
            for name, data in members.items():  # undated, so that one seed gives one file
                archive.writestr(zipfile.ZipInfo(name), data, zipfile.ZIP_DEFLATED)
        return packed.getvalue()

    def check(self, mode: str, features: Mapping[str, int]) -> "Model":
        """`features` has each method that the analysis knows, and how many it computes."""
        if self.mode != mode:
            raise InputError(f"this is a model for --mode {self.mode}, not {mode}")
        if self.method not in features:
            raise InputError(
                f"the model's method {self.method!r} is newer than this armcoach; upgrade it"
            )
        for forest in self.forests.values():
            if fault := forest.fault(features[self.method], len(self.classes)):
                raise InputError(f"the model is damaged: {fault}")
        return self


def _array(archive: zipfile.ZipFile, name: str) -> Any:
    return np.lib.format.read_array(io.BytesIO(archive.read(name)), allow_pickle=False)
