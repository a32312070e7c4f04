"""Builds the default reference from synthetic players: `make reference` writes it."""

from models.pipeline import Pipeline
from models.synthetic.practice import Practice
from models.throwing.reference import Reference
from models.throwing.teach import Teacher

PLAYERS = 120
FIRST_SEED = 10_000  # the tests' players have small seeds, and so are strangers to it
CASUAL_EVERY = 5
PATTERNS = 8


def build() -> Reference:
    teacher = Teacher()
    for number in range(PLAYERS):
        practice = Practice(FIRST_SEED + number, casual=number % CASUAL_EVERY == 0).throw(pace=0.5)
        teacher.begin_recording()
        Pipeline([teacher]).feed(practice.record())
    return teacher.reference("default", PATTERNS)


if __name__ == "__main__":
    print(build().to_toml(), end="")
