"""Model files: a zip of plain arrays and one JSON description, and never a pickle."""

import io
import json
import zipfile
import zlib
from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from importlib import resources
from typing import Any, TypeVar, cast

import numpy as np

from models.learning.examples import Examples
from models.learning.forest import Forest
from models.learning.network import Network
from models.samples import InputError

FORMAT = 1
LARGEST_BYTES = 500_000_000  # unpacked
Classifier = Forest | Network
_KINDS: Mapping[str, type[Classifier]] = {"forest": Forest, "network": Network}
_Arrays = TypeVar("_Arrays")


@dataclass(frozen=True)
class Model:
    """`method` names the features. A released method never changes; a new one gets a new name."""

    mode: str
    method: str
    classes: tuple[str, ...]
    classifiers: Mapping[str, Classifier]  # by what each looks at
    card: Mapping[str, Any] = field(default_factory=dict)  # how it was made
    examples: Mapping[str, Examples] = field(default_factory=dict)  # a player's own, by sensor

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
                classifiers = {
                    name: _read(archive, name, _KINDS[kind])
                    for name, kind in about["classifiers"].items()
                }
                examples = {
                    name: _read(archive, f"examples.{name}", Examples)
                    for name in about.get("examples", ())
                }
            classes = tuple(about["classes"])
            return cls(
                about["mode"], about["method"], classes, classifiers, about["card"], examples
            )
        except InputError:
            raise
        # zipfile has many ways to say that a byte is wrong.
        except (
            zipfile.BadZipFile,
            zlib.error,
            KeyError,
            AttributeError,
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
        if self.examples:
            about["examples"] = list(self.examples)
        kinds = {name: type(each).__name__.lower() for name, each in self.classifiers.items()}
        members = {
            "model.json": json.dumps(about | {"classifiers": kinds, "card": self.card}).encode()
        }
        examples = {f"examples.{name}": each for name, each in self.examples.items()}
        for name, arrays in {**self.classifiers, **examples}.items():
            for part, array in vars(arrays).items():
                np.save(buffer := io.BytesIO(), array, allow_pickle=False)
                members[f"{name}.{part}.npy"] = buffer.getvalue()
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
        for classifier in self.classifiers.values():
            if fault := classifier.fault(features[self.method], len(self.classes)):
                raise InputError(f"the model is damaged: {fault}")
        return self


def _read(archive: zipfile.ZipFile, name: str, kind: type[_Arrays]) -> _Arrays:
    files = (
        io.BytesIO(archive.read(f"{name}.{part.name}.npy")) for part in fields(cast(Any, kind))
    )
    return kind(*(np.lib.format.read_array(file, allow_pickle=False) for file in files))
