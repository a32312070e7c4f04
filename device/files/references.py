"""Finds a reference by its name or its file."""

from pathlib import Path

from device.files.text import read_document
from models import InputError, Reference
from models.samples import naming
from models.throwing.steps.reference import SHIPPED


def load_reference(name_or_path: str) -> Reference:
    if name_or_path in SHIPPED:
        return Reference.shipped(name_or_path)
    path = Path(name_or_path)
    if not path.exists():
        raise InputError(
            f"the reference {name_or_path!r} is not a file, nor one of {', '.join(SHIPPED)}"
        )
    if path.suffix == ".npz":
        raise InputError(f"{path} is a model, not a reference; a reference is a .toml file")
    text = read_document(path)
    with naming(path):
        return Reference.from_toml(text)
