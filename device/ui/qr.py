"""A link as a QR code."""

from functools import lru_cache


@lru_cache(maxsize=2)
def qr_rows(link: str, error: str = "m") -> tuple[str, ...]:
    """With no margin. A 1 is a dark square."""
    import segno  # it brings in much of the standard library

    matrix = segno.make_qr(link, error=error).matrix
    return tuple("".join("1" if dark else "0" for dark in row) for row in matrix)
