"""What every search ignores: case, tone marks, punctuation, and words that people add or leave out."""

from django.db.models import Expression, Func, Q, TextField
from django.db.models.lookups import Contains

from portal.text import fold

OPTIONAL = {"", "ltd", "limited", "plc", "and", "state"}


def words_of(text: str) -> list[str]:
    """The words to search for, without optional ones such as "Ltd".

    If that leaves none, all are kept, so that a search for "%" does not match everything.
    """
    return [word for word in text.split() if fold(word) not in OPTIONAL] or text.split()


def key_of(word: str) -> str:
    return fold(word) or word


class Folded(Func):
    """`fold` in SQL, over some columns. No index serves it."""

    template = "regexp_replace(lower(normalize(concat(%(expressions)s), NFKD)), '[^[:alnum:]+]', '', 'g')"
    output_field = TextField()


def has_words(text: str, *columns: str | Expression) -> Q:
    return Q(*(Contains(Folded(*columns), key_of(word)) for word in words_of(text)))
