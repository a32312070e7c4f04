"""Model files: a zip of plain arrays and one JSON description, and never a pickle."""

import ast
import io
import json
import zipfile
import zlib
from collections.abc import Callable, Collection, Iterator, Mapping
from dataclasses import dataclass, field, fields
from functools import cache
from pathlib import Path
from typing import IO, Any

import numpy as np
from numpy.typing import NDArray

from models.learning.examples import Examples
from models.learning.forest import Forest
from models.learning.network import Network
from models.samples import InputError

FORMAT = 2  # in 1, a forest has no `leaf`, and a row of `leaf_shares` for every node
LARGEST_BYTES = 500_000_000  # unpacked
Classifier = Forest | Network
_KINDS: Mapping[str, type[Classifier]] = {"forest": Forest, "network": Network}
_NPY_MAGIC = b"\x93NUMPY\x01\x00"
_SHIPPED = Path(__file__).parents[1] / "trained"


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
        with _shipped_path(mode, name).open("rb") as file:
            return cls.from_file(file)

    @classmethod
    def from_bytes(cls, data: bytes) -> "Model":
        return cls.from_file(io.BytesIO(data))

    @classmethod
    def from_file(cls, file: IO[bytes]) -> "Model":
        try:
            with zipfile.ZipFile(file) as archive:
                if sum(member.file_size for member in archive.infolist()) > LARGEST_BYTES:
                    raise ValueError("it unpacks to far more than any model")
                about = json.loads(archive.read("model.json"))
                if about["format"] > FORMAT:
                    raise InputError(
                        f"model format {about['format']} is newer than this armcoach; upgrade it"
                    )
                classifiers = {
                    name: _read_classifier(archive, name, _KINDS[kind], about["format"])
                    for name, kind in about["classifiers"].items()
                }
                examples = {
                    name: Examples(**_read(archive, f"examples.{name}", _parts(Examples)))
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
            SyntaxError,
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
            # Undated, so that one seed gives one file. Not deflated, which would slow each start.
            for name, data in members.items():
                archive.writestr(zipfile.ZipInfo(name), data)
        return packed.getvalue()

    def check(self, mode: str, features: Mapping[str, int]) -> "Model":
        """`features` has each method that the analysis knows, and how many it computes."""
        if self.mode != mode:
            raise InputError(f"this is a model for --mode {self.mode}, not {mode}")
        if self.method not in features:
            raise InputError(
                f"the model's method {self.method!r} is newer than this armcoach; upgrade it"
            )
        if isinstance(self.classifiers, _OnDemand):  # ours, and its checksums will show any damage
            return self
        for classifier in self.classifiers.values():
            if fault := classifier.fault(features[self.method], len(self.classes)):
                raise InputError(f"the model is damaged: {fault}")
        return self


def shipped_on_demand(mode: str, name: str) -> Model:
    """As `Model.shipped`, but its arrays are read only when one is first wanted."""
    try:
        with zipfile.ZipFile(_shipped_path(mode, name)) as archive:
            about = json.loads(archive.read("model.json"))
    except (zipfile.BadZipFile, KeyError):
        return Model.shipped(mode, name)  # which says what is wrong
    classifiers = _OnDemand(about["classifiers"], lambda: Model.shipped(mode, name).classifiers)
    return Model(mode, about["method"], tuple(about["classes"]), classifiers, about["card"])


class _OnDemand(Mapping[str, Classifier]):
    def __init__(
        self, names: Collection[str], read: Callable[[], Mapping[str, Classifier]]
    ) -> None:
        self._names, self._read = names, cache(read)

    def __getitem__(self, name: str) -> Classifier:
        return self._read()[name]

    def __contains__(self, name: object) -> bool:
        return name in self._names

    def __iter__(self) -> Iterator[str]:
        return iter(self._names)

    def __len__(self) -> int:
        return len(self._names)


def _shipped_path(mode: str, name: str) -> Path:
    path = _SHIPPED / f"{mode}-{name}.npz"
    if not path.is_file():
        raise InputError(f"no {mode} model called {name!r} is shipped")
    return path


def _read_classifier(
    archive: zipfile.ZipFile, name: str, kind: type[Classifier], version: int
) -> Classifier:
    if kind is Forest and version < 2:
        arrays = _read(archive, name, [part for part in _parts(Forest) if part != "leaf"])
        return Forest(**arrays, leaf=np.arange(arrays["right"].size, dtype=np.int32))
    return kind(**_read(archive, name, _parts(kind)))


def _parts(kind: type[Classifier | Examples]) -> list[str]:
    return [part.name for part in fields(kind)]


def _read(archive: zipfile.ZipFile, name: str, parts: list[str]) -> dict[str, NDArray[Any]]:
    return {part: _array(archive.read(f"{name}.{part}.npy")) for part in parts}


def _array(npy: bytes) -> NDArray[Any]:
    """A read-only view of a .npy file's data, which `frombuffer` never takes for a pickle.

    numpy's own reader copies the data, and in 1.24 runs Python's tokenizer over each header.
    """
    if not npy.startswith(_NPY_MAGIC):
        raise ValueError("an array is not in .npy format 1.0")
    header_at = len(_NPY_MAGIC) + 2
    data_at = header_at + int.from_bytes(npy[len(_NPY_MAGIC) : header_at], "little")
    header = ast.literal_eval(npy[header_at:data_at].decode("latin-1"))
    flat = np.frombuffer(npy, header["descr"], offset=data_at)
    return flat.reshape(header["shape"], order="F" if header["fortran_order"] else "C")
