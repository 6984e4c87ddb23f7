import pytest

from colour_oklchplus.evaluation import read_pairs


@pytest.fixture
def read(tmp_path):
    """Write lines to a CSV file, and read its pairs."""

    def read(*lines, **options):
        (tmp_path / "pairs.csv").write_text("\n".join(lines), encoding="utf-8")
        return read_pairs(tmp_path / "pairs.csv", **options)

    return read
