"""Builds the default reference from synthetic throwers: `make reference` writes it."""

from models.pipeline import Pipeline
from models.synthetic.throwers.people import person
from models.throwing.steps.reference import Reference
from models.throwing.teach import ThrowTeacher

PEOPLE = 120
FIRST_SEED = 10_000  # the tests' people have small seeds, and so are strangers to it
PATTERNS = 8


def build() -> Reference:
    """Its throwers have every style and fault, since the angles name those."""
    teacher = ThrowTeacher()
    for number in range(PEOPLE):
        teacher.begin_recording()
        Pipeline([teacher]).feed(person(FIRST_SEED + number, only_throws=True).recording)
    return teacher.reference("default", PATTERNS)


if __name__ == "__main__":
    print(build().to_toml(), end="")
