"""Series, parallel and k-of-n systems."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple, Protocol, TypeAlias, runtime_checkable

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from ...basics.arguments import choice, whole
from ...basics.arrays import Array, Numbers, floats, plain
from ...basics.errors import Cure, EstimationError
from ...basics.formats import counted
from ...basics.notes import Note
from ...estimate import Estimate
from ...models.figures import FIGURES
from ...models.limits import Limits, limits_from
from ...numerics.approx import Approx
from .joining import Member, checked_time, hazard_of, member, notes_of, time_unit_of
from .structure import Gate
from .system_risk import ACCURACY, SystemRisk


@runtime_checkable
class Live(Protocol):
    """A study. It is asked for its estimate each time, so that a system follows it."""

    def _as_member(self, name: str) -> tuple[Member, tuple[Note, ...]]:
        """`name` serves if it has no title. The notes say how it joins."""


Design: TypeAlias = Estimate | Live


class Assembly(NamedTuple):
    """A system at one moment."""

    gate: Gate
    members: list[Member]

    @property
    def time_unit(self) -> str:
        return time_unit_of(self.members, "parts")

    def risk_at(self, time: float) -> tuple[SystemRisk, float]:
        """With the error that its parts bring."""
        hazards = [hazard_of(each, time) for each in self.members]
        return SystemRisk(self.gate, [each.logs.fine for each in hazards]), max(each.error for each in hazards)


@dataclass(frozen=True, repr=False, eq=False)
class System:
    """What `series`, `parallel` and `k_of_n` return."""

    _needed: int
    _parts: tuple["Design | System", ...]

    def _units(self) -> Iterator[Design]:
        for part in self._parts:
            yield from part._units() if isinstance(part, System) else [part]

    def _joined(self) -> list[tuple[Member, tuple[Note, ...]]]:
        named = ((design, f"Part {number}") for number, design in enumerate(designs_of(self), 1))
        return [x._as_member(name) if isinstance(x, Live) else (member(x, name, "parts"), ()) for x, name in named]

    def _assembly(self) -> Assembly:
        return Assembly(gate_of(self), [joined for joined, _ in self._joined()])

    @staticmethod
    def _times(assembly: Assembly, at: ArrayLike | None, place: str) -> Array:
        if assembly.time_unit and at is None:
            raise EstimationError("The reliability of this system needs a time.", place, f"Give it as {place}=…")
        times = np.asarray(1.0 if at is None else at, dtype=object)
        return floats([checked_time(time, place) for time in times.flat]).reshape(times.shape)

    def reliability(self, t: ArrayLike | None = None) -> Numbers:
        """The posterior mean of the chance that the system lasts to time `t`. If no part has a time, it needs none."""
        assembly = self._assembly()
        times = self._times(assembly, t, "t")
        with np.errstate(all="ignore"):
            return plain(floats([assembly.risk_at(time)[0].mean for time in times.flat]).reshape(times.shape))

    def limits(
        self, quantity: str, level: ArrayLike = 0.9, side: str = "two-sided", at: ArrayLike | None = None
    ) -> Limits:
        """Quantiles of the posterior of the "reliability" at the time `at`. The arguments are an estimate's."""
        choice("quantity", quantity, ["reliability"])
        assembly = self._assembly()
        times = self._times(assembly, at, "at")

        def quantiles(below: Array) -> Approx:
            values, errors = [], [0.0]
            for p, time in np.broadcast(below, times):
                risk, of_parts = assembly.risk_at(time)
                log_odds, error = risk.quantile(1 - p)
                # A float cannot hold a risk under 1e-16, but a limit must not round to certainty.
                values.append(min(special.expit(-log_odds), 1 - 2e-16 * (time > 0 or not assembly.time_unit)))
                errors.append(error + of_parts)
            return Approx(floats(values).reshape(np.broadcast(below, times).shape), max(errors))

        return limits_from(quantiles, level, side, FIGURES["reliability"], ACCURACY)

    @property
    def notes(self) -> tuple[Note, ...]:
        """Those of every part."""
        return tuple(note for joined, notes in self._joined() for note in (*notes, *notes_of([joined])))

    def __repr__(self) -> str:
        kind = kind_of(self._needed, len(self._parts))
        size = f"{counted(len(list(self._units())), 'unit')} of {counted(len(designs_of(self)), 'design')}"
        return f"<System: {kind}, with {size}>"


def kind_of(needed: int, parts: int) -> str:
    return "series" if needed == parts else "parallel" if needed == 1 else f"{needed} of {parts}"


def designs_of(system: System) -> list[Design]:
    """In the order in which they first appear. What is given twice is one design."""
    return list({id(unit): unit for unit in system._units()}.values())


def gate_of(system: System) -> Gate:
    numbers = {id(design): number for number, design in enumerate(designs_of(system))}

    def gate(own: System) -> Gate:
        return Gate(own._needed, tuple(gate(x) if isinstance(x, System) else numbers[id(x)] for x in own._parts))

    return gate(system)


def k_of_n(k: int, *parts: Design | System) -> System:
    """A system that works while at least `k` of its parts do.

    Parameters
    ----------
    k : int
    *parts : estimate, Study or system
        Estimates must be Bayesian, and have one time unit. A study's edits move the system, and a classical study
        joins with Jeffreys' prior. The same one given twice is two units of one design: they fail independently,
        but share one unknown reliability.

    Examples
    --------
    >>> import ebwidgets as eb
    >>> sensor = eb.estimate(eb.PassFailTest(50, 1), eb.BetaPrior.jeffreys(), "bayes")
    >>> eb.k_of_n(2, sensor, sensor, sensor).limits("reliability", 0.9, "lower")
    Reliability: at least 0.9893 (90% Bayesian)
    """
    if not parts:
        raise EstimationError("A system needs at least one part.", "parts")
    for part in parts:
        if not isinstance(part, Estimate | Live | System):
            cure = Cure(in_code="Give each as an argument of its own." if isinstance(part, list | tuple) else "")
            cause = f"A part must be an estimate, a study or a system, not {type(part).__name__}."
            raise EstimationError(cause, "parts", cure)
    if whole("k", k, 1) > len(parts):
        cause = f"k is {k:g}, but the system has only {counted(len(parts), 'part')}."
        raise EstimationError(cause, "k", "Lower k, or give a part once for each of its units.")
    system = System(int(k), parts)
    # A study may be mended later. An estimate cannot be, so it is checked now.
    fixed = ((x, f"Part {number}") for number, x in enumerate(designs_of(system), 1) if isinstance(x, Estimate))
    time_unit_of([member(design, name, "parts") for design, name in fixed], "parts")
    return system


def series(*parts: Design | System) -> System:
    """A system that needs all its parts. See `k_of_n`."""
    return k_of_n(max(len(parts), 1), *parts)


def parallel(*parts: Design | System) -> System:
    """A system that needs one of its parts. See `k_of_n`."""
    return k_of_n(1, *parts)
