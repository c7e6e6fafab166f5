"""Records the digest of each library deal: `python -m tools.library_digests`.

Run it after any change to the library or its templates. Earlier digests stay, so that `load --library` can tell an
outdated library deal in a user's database from one that the user edited.
"""

import json

from surveil.core.shipped import library_files
from surveil.readers.documents.read import read_document
from surveil.store.library import DIGEST_LENGTH, DIGESTS, shipped_digests


def main() -> None:
    digests = dict(shipped_digests())
    for name, file in library_files().items():
        latest = read_document(file).digest()[:DIGEST_LENGTH]
        digests[name] = [*(earlier for earlier in digests.get(name, []) if earlier != latest), latest]
    lines = (f"{json.dumps(name)}: {json.dumps(digests[name])}" for name in sorted(digests))
    DIGESTS.write_text("{\n" + ",\n".join(lines) + "\n}\n", encoding="utf-8")


if __name__ == "__main__":
    main()
