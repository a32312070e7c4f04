"""Finds the files of an export, in folders and zip archives."""

import logging
import shutil
import zipfile
import zlib
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from itertools import islice
from pathlib import Path, PurePosixPath

from device.files.importing import json_tables
from device.files.text import LARGEST_BYTES
from models.samples import InputError

MOST_FILES = 500
SMALL_BYTES = 4 << 20  # this much is harmless however well it packs
LARGEST_RATIO = 100  # a sensor's noise keeps a log under 20
_TEXT = (".csv", ".tsv", ".txt", ".log", ".gz", *json_tables.ENDINGS)


@dataclass(frozen=True)
class Found:
    path: Path
    named: bool  # by the user, so it may not be passed over in silence


def gather(paths: Sequence[Path], scratch: Path) -> list[Found]:
    found: list[Found] = []
    for path in dict.fromkeys(paths):
        if path.is_dir():
            inside = sorted(islice(path.rglob("*"), MOST_FILES + 1))
            if len(inside) > MOST_FILES:
                raise InputError(f"{path}: over {MOST_FILES} files; name those of one recording")
            files = [file for file in inside if _is_text(file.name) and file.is_file()]
            if not files:
                archives = [file for file in inside if file.suffix.lower() == ".zip"]
                files = [file for archive in archives for file in _unpack(archive, scratch)]
        elif not path.is_file():
            raise InputError(f"{path}: {'not a plain file' if path.exists() else 'no such file'}")
        elif path.suffix.lower() == ".zip" or zipfile.is_zipfile(path):
            files = _unpack(path, scratch)
        else:
            tables = json_tables.unpack(path, _new_folder(scratch, path), is_named=True)
            found += [Found(file, named=file == path) for file in tables]
            continue
        if not files:
            raise InputError(f"{path}: it holds no CSV files; export the data as CSV")
        if any(file.suffix.lower() in (".csv", ".tsv") for file in files):  # JSON is then a copy
            files = [file for file in files if file.suffix.lower() not in json_tables.ENDINGS]
        for file in files:
            tables = json_tables.unpack(file, _new_folder(scratch, file), is_named=False)
            found += [Found(table, named=False) for table in tables]
    return found


@contextmanager
def named_as_in_archives(scratch: Path) -> Iterator[None]:
    """Messages say run.zip/Gyroscope.csv, not where that was unpacked."""

    def shown(text: str) -> str:
        first, *rest = text.split(f"{scratch}/")
        return first + "".join(part.partition("/")[2] for part in rest)

    def rename(record: logging.LogRecord) -> bool:
        record.msg, record.args = shown(record.getMessage()), ()
        return True

    logging.getLogger().addFilter(rename)
    try:
        yield
    except InputError as error:
        raise InputError(shown(str(error))) from None
    finally:
        logging.getLogger().removeFilter(rename)


def _is_text(name: str) -> bool:
    return name.lower().endswith(_TEXT) and not name.startswith(".")


def _new_folder(scratch: Path, path: Path) -> Path:
    return scratch / str(len(list(scratch.iterdir()))) / path.name


def _unpack(path: Path, scratch: Path) -> list[Path]:
    folder = _new_folder(scratch, path)
    files = set()
    try:
        with zipfile.ZipFile(path) as archive:
            members = [m for m in archive.infolist() if _is_text(PurePosixPath(m.filename).name)]
            _check_size(path, members)
            for member in members:
                parts = [p for p in PurePosixPath(member.filename).parts if p.strip("./")]
                file = folder.joinpath(*parts)
                file.parent.mkdir(parents=True, exist_ok=True)
                with archive.open(member) as packed, file.open("wb") as out:
                    shutil.copyfileobj(packed, out)
                files.add(file)
    except InputError:
        raise
    except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, ValueError, OSError) as error:
        raise InputError(f"{path}: the zip archive cannot be unpacked ({error})") from None
    return sorted(files)


def _check_size(path: Path, members: list[zipfile.ZipInfo]) -> None:
    """zipfile stops inflating at the size that a member declares, so that size can be trusted."""
    if any(m.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for m in members):
        raise InputError(f"{path}: packed in an unusual way; unpack it and name the folder")
    if len(members) > MOST_FILES:
        raise InputError(f"{path}: over {MOST_FILES} files; name those of one recording")
    total_bytes = sum(member.file_size for member in members)
    if total_bytes > max(LARGEST_RATIO * path.stat().st_size, SMALL_BYTES):
        raise InputError(f"{path}: unpacks to over {LARGEST_RATIO} times its size")
    if total_bytes > LARGEST_BYTES:
        raise InputError(f"{path}: unpacks to over the limit of {LARGEST_BYTES >> 30} GB")
