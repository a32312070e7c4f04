"""Parts simulated at register level, on which the real drivers run unchanged.

They are written from the chips' documented behaviour, and share no constants with the drivers:
a wrong address in one must not be excused by the same mistake in the other.
"""
