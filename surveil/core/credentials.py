"""Tells a database's connection string from a name or a path, so that a password is never printed or stored."""

import re

from surveil.core.phrases import phrase

_FORMS = (
    r"^[\w+:]+://[^/\s]*:\S*@",  # postgresql://me:secret@host/name
    r"^(jdbc:)?postgres\S*(:/|@)",  # The same without a password, or with a slash missing.
    r"^[^\s/\\:]+:[^\s/\\]*@",  # me:secret@host/name
    r"(^|[\s;?&])(password|pwd|host|hostaddr|dbname|server|dsn) *=",  # host=db user=me password=secret
)
_CONNECTION = re.compile("|".join(_FORMS), re.IGNORECASE)

# Neither message quotes the text: where it cannot be parsed, the password cannot be found and hidden.
URL_FORM = phrase(
    "{@db} takes a file path or a URL such as postgresql://user:password@host:5432/name"
    " (write an @ in the password as %40)"
)
MISPLACED = phrase("a database's address was given where a name or a file is due. {form}", form=URL_FORM)


def is_connection_string(text: object) -> bool:
    """Whether this is one line of text in a form that some driver takes as a server's address."""
    return isinstance(text, str) and "\n" not in text and bool(_CONNECTION.search(text))
