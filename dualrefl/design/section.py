"""The base of a design's tables: frozen, closed to unknown keys, and plain in its complaints."""

import difflib
from collections.abc import Collection, Mapping
from typing import Annotated, Any, ClassVar

import numpy as np
from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, Field, ValidationError

from dualrefl.errors import InputError


def _plain_number(value: object) -> object:
    if isinstance(value, bool):
        raise ValueError("must be a number")
    return value.item() if isinstance(value, np.generic) else value


def _lower_case(value: object) -> object:
    return value.strip().lower() if isinstance(value, str) else value


def _within_reason(value: float) -> float:
    # Far beyond any antenna, and far short of where squares and products overflow.
    if abs(value) > 1e12:
        raise ValueError("must be at most 1e12 in size")
    return value


def _not_minute(value: float) -> float:
    if value < 1e-12:
        raise ValueError("must be at least 1e-12")
    return value


_Finite = Annotated[float, Field(allow_inf_nan=False), BeforeValidator(_plain_number)]
Number = Annotated[_Finite, AfterValidator(_within_reason)]
Positive = Annotated[Number, Field(gt=0), AfterValidator(_not_minute)]
NotNegative = Annotated[Number, Field(ge=0)]
Count = Annotated[int, BeforeValidator(_plain_number), Field(ge=0)]
AnyCase = BeforeValidator(_lower_case)


def nearest(word: str, known: Collection[str]) -> str:
    """A sentence that suggests the known word most like this one, or lists them all."""
    close = difflib.get_close_matches(word, known, n=1, cutoff=0.5)
    return f"Did you mean {close[0]}?" if close else f"Choose from {', '.join(known)}."


class Section(BaseModel):
    """A table of the design file. Bad values raise InputError."""

    model_config = ConfigDict(frozen=True, extra="forbid", arbitrary_types_allowed=True)

    #: What comes before a key's name in messages, such as "feed.".
    prefix: ClassVar[str] = ""

    def __init__(self, /, **keys: Any) -> None:
        try:
            super().__init__(**keys)
        except ValidationError as error:
            # A misspelt key also makes the right one missing; the misspelling is the cause.
            problems = sorted(error.errors(), key=lambda one: one["type"] != "extra_forbidden")
            raise InputError(self._explain(problems[0])) from None

    def given(self) -> dict[str, Any]:
        """The keys that were set, with their values."""
        return {key: value for key, value in self if key in self.model_fields_set}

    @classmethod
    def _known_keys(cls) -> list[str]:
        return [cls.prefix + key for key in cls.model_fields]

    @classmethod
    def _explain(cls, problem: Mapping[str, Any]) -> str:
        cause = problem.get("ctx", {}).get("error")
        if isinstance(cause, InputError):
            return str(cause)
        key = cls.prefix + "".join(map(str, problem["loc"][:1]))
        if problem["type"] == "extra_forbidden":
            return f"unknown key {key}. {nearest(key, cls._known_keys())}"
        if problem["type"] == "missing":
            return f"{key} is missing"
        rule = str(cause or problem["msg"]).replace("Input should", "must")
        if problem["type"] in ("model_type", "dict_type"):
            rule = f"must be a table, written [{key}]"
        return f"{key} {rule}, not {problem['input']!r:.60}"
