import pytest

from surveil.core.shipped import library_files
from surveil.readers.documents.read import read_document


@pytest.fixture(scope="session")
def library():
    """Every shipped deal, by the name of its file."""
    return {path.stem: read_document(path) for path in library_files().values()}
