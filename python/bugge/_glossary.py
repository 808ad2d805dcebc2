"""The library knows vertices and labels as texts. This maps a user's objects to and fro."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import count
from typing import Any

_UNSPEAKABLE = re.compile("[\0\ud800-\udfff]")


def is_missing(value: Any) -> bool:
    """None, NaN, NaT or pandas' NA, which refuses to be compared."""
    try:
        return value is None or bool(value != value)
    except TypeError:
        return True


def plain_texts(values: Iterable[Any]) -> list[str]:
    """str() of each, with escapes for what a C string in UTF-8 cannot hold."""
    texts = list(map(str, values))
    if _UNSPEAKABLE.search("".join(texts)):
        texts = [_UNSPEAKABLE.sub(lambda found: ascii(found[0])[1:-1], text) for text in texts]
    return texts


def distinct_texts(values: Sequence[Any]) -> list[str]:
    """Likewise. Where two agree, as 7 and "7" do, a string keeps its own text."""
    texts = plain_texts(values)
    taken = set(texts)
    if len(taken) == len(texts):
        return texts
    owner = {text: at for at, text in reversed(list(enumerate(texts)))}
    owner |= {value: at for at, value in enumerate(values) if type(value) is str}
    numbers = count(2)
    for at, text in enumerate(texts):
        if owner[text] != at:
            texts[at] = next(name for n in numbers if (name := f"{text} ({n})") not in taken)
    return texts


def label_texts(values: Sequence[Any]) -> list[str]:
    """Likewise, but every missing label is the empty text."""
    present = iter(distinct_texts([value for value in values if not is_missing(value)]))
    return ["" if is_missing(value) else next(present) for value in values]


@dataclass(frozen=True)
class Glossary:
    """The object that each text stands for. Any other text stands for itself, as do those of
    labels that were cut into `bins`."""

    texts: Sequence[str] = ()
    values: Sequence[Any] = ()
    bins: int | str | None = None

    @cached_property
    def _meanings(self) -> dict[str, Any]:
        return dict(zip(self.texts, self.values))

    def __call__(self, text: str) -> Any:
        return self._meanings.get(text, text)

    def each(self, texts: Sequence[str]) -> list[Any]:
        return list(map(self._meanings.get, texts, texts))

    def label(self, text: str) -> Any:
        return self(text) if text else None

    def spell(self, labels: Sequence[Any]) -> list[str]:
        """Other labels' texts. One that equals a known label, as 1.0 does 1, gets that one's."""
        known = dict(zip(self.values, self.texts))
        plain = zip(labels, plain_texts(labels))
        return ["" if is_missing(label) else known.get(label, text) for label, text in plain]

    def __reduce__(self) -> tuple[Any, ...]:
        return Glossary, (self.texts, self.values, self.bins)


@dataclass(frozen=True)
class Glossaries:
    vertices: Glossary = field(default_factory=Glossary)
    vertex_labels: Glossary = field(default_factory=Glossary)
    edge_labels: Glossary = field(default_factory=Glossary)
    # These have a plain default so that models pickled without them still load.
    graphs: Glossary = Glossary()
    classes: Glossary = Glossary()
