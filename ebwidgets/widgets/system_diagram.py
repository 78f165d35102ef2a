"""A system of live studies, as a block diagram."""

from collections.abc import Iterator

from ..core.basics.arguments import fraction, whole
from ..core.basics.errors import Refusal, restated
from ..core.basics.formats import editable
from ..core.decisions.together.systems import Design, System, designs_of, gate_of
from ..core.estimate import Estimate
from ..editing import typed
from ..present.markup import Node, el
from ..present.together.diagram import BLOCK_HEIGHT, BLOCK_WIDTH, Block, Diagram, laid_out
from ..present.together.system import SystemFinding
from ..study import Study
from . import fields
from .several import EditStudy, EnterAsked, SeveralStudies

_PIXELS_FOR_A_BLOCK = 132


def _as_study(design: Design) -> Study:
    if isinstance(design, Estimate):
        return Study(design.data, design.prior, design.method, design.loss)
    assert isinstance(design, Study)
    return design


class SystemDiagram(SeveralStudies):
    """A system's reliability and limit, the part that risks most, and the part whose testing would help most.

    Parameters
    ----------
    system
        What `series`, `parallel` or `k_of_n` makes of some studies. Each block is named by its study's title.
    at, level, requirement : float, optional
        To start from. By default, the shortest of the mission times, the first study's level, and none.
    """

    _css_class = "eb-system-diagram"
    _unnamed = "Part {}"
    _has_chart = False

    def __init__(
        self,
        system: System,
        *,
        at: float | None = None,
        level: float | None = None,
        requirement: float | None = None,
        **traits: object,
    ) -> None:
        if not isinstance(system, System):
            raise TypeError("SystemDiagram takes a system, as in SystemDiagram(series(pump, parallel(valve, valve))).")
        required = "" if requirement is None else editable(fraction("requirement", requirement))
        super().__init__(list(map(_as_study, designs_of(system))), at, level, **traits)
        self._typed |= {"required": required, "survivors": ""}
        self._gate = gate_of(system)
        self._draw()

    def _required(self) -> float | None:
        text = self._typed["required"]
        if "%" in text:
            return typed.percentage(text, "required", "Required")
        try:
            return fraction("The required reliability", typed.number(text, "required", "Required")) if text else None
        except Refusal as refusal:
            raise restated(refusal, place="required") from None

    def _survivors(self) -> int | None:
        text = self._typed["survivors"]
        try:
            return whole("The further units", typed.number(text, "survivors", "Further units"), 1) if text else None
        except Refusal as refusal:
            raise restated(refusal, place="survivors") from None

    def _find(self) -> SystemFinding:
        return SystemFinding(self._gate, self._joined, *self._time_and_level(), self._required(), self._survivors())

    def _settings(self) -> Iterator[Node]:
        yield from super()._settings()
        yield self._entry(EnterAsked("required", self._typed["required"]), "Required", hint="none")
        usual = str(outcome.survivors) if isinstance(outcome := self._outcome, SystemFinding) else ""
        yield self._entry(EnterAsked("survivors", self._typed["survivors"] or usual), "Further units to test")

    def _block(self, diagram: Diagram, block: Block) -> Node:
        figure, design = diagram.figure, block.design
        box = {"left": block.left / figure.width, "top": block.top / figure.height}
        box |= {"width": BLOCK_WIDTH / figure.width, "height": BLOCK_HEIGHT / figure.height}
        style = "; ".join(f"{name}: {100 * x:.3f}%" for name, x in {**box, "--share": diagram.shares[design]}.items())
        name, value = diagram.names[design], diagram.values[design]
        marks = {"style": style, "title": f"Edit {name}", **self._edit_marks(design)}
        button = fields.button(EditStudy(str(design)), "", cls="eb-block", **marks)
        return {**button, "children": [el("strong", name), " ", el("span", value)]}

    def _markup_of(self, diagram: Diagram) -> Node:
        figure = diagram.figure
        path = " ".join("M" + "L".join(f"{x:.3f} {y:.3f}" for x, y in wire) for wire in figure.wires)
        wires = el("svg", el("path", d=path), viewBox=f"0 0 {figure.width:.3f} {figure.height:.3f}", aria_hidden="true")
        labels = (
            el("span", text, style=f"left: {100 * x / figure.width:.2f}%; top: {100 * y / figure.height:.2f}%")
            for (x, y), text in figure.labels
        )
        size = f"max-width: {_PIXELS_FOR_A_BLOCK * figure.width:.0f}px; --blocks: {figure.width:.2f}"
        blocks = (self._block(diagram, block) for block in figure.blocks)
        marks = {"role": "group", "aria_label": "Block diagram", "data_id": "diagram"}
        return el("div", wires, *labels, *blocks, cls="eb-diagram", style=size, **marks)

    def _refresh(self) -> None:
        outcome, names = self._outcome, [part.name for part in self._joined]
        self._catch_up_with(outcome)
        blank = Diagram(laid_out(self._gate), names, ["—"] * len(names), [0] * len(names))
        diagram = outcome.diagram() if isinstance(outcome, SystemFinding) else blank
        caption = fields.remark(f"{diagram.caption} Press a block to edit it.".strip())
        self._control.show(
            self._card(*self._settings()), fields.problem(self._message), self._markup_of(diagram), caption
        )
        self._below.show(None if isinstance(outcome, Refusal) else outcome.table())
        self.children = [self._control, *self._editing_part(), self._below]
