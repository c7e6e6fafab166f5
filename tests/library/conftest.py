import pytest

from surveil.readers.documents import library_files, read_document


@pytest.fixture(scope="session")
def library():
    """Every shipped deal, by the name of its file."""
    return {path.stem: read_document(path) for path in library_files()}
