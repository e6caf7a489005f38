"""How every layer tells the user that something is doubtful (a notice) or unusable (an input error)."""

from collections.abc import Iterable
from dataclasses import dataclass


@dataclass(frozen=True)
class Notice:
    """A warning that travels with a result. The code is stable; the detail is for people."""

    code: str
    detail: str


@dataclass(frozen=True)
class Problem:
    """One reason for refusing input. `field` names the request field to correct, dotted if nested."""

    code: str
    detail: str
    field: str | None = None


class InputError(ValueError):
    """The input cannot support an answer. The API gives a 400, and a job ends as failed with this text."""

    def __init__(self, code: str, detail: str, field: str | None = None, *, more: Iterable[Problem] = ()) -> None:
        self.code, self.detail, self.field = code, detail, field
        self.problems = [Problem(code, detail, field), *more]
        super().__init__(" ".join(problem.detail for problem in self.problems))

    @classmethod
    def of(cls, problems: Iterable[Problem]) -> "InputError":
        """Report several problems at once, such as every bad row of a file."""
        first, *rest = problems
        return cls(first.code, first.detail, first.field, more=rest)


class ConflictError(InputError):
    """The input is sound but contradicts what is stored. The API gives a 409."""


def notice_dicts(notices: Iterable[Notice]) -> list[dict[str, str]]:
    """Notices as they are stored and served, each once."""
    return [{"code": notice.code, "detail": notice.detail} for notice in dict.fromkeys(notices)]
