"""Widgets side by side, with little code on the screen."""

from ipywidgets import HBox, VBox, Widget


def beside(left: Widget, *right: Widget) -> HBox:
    """One widget on the left and the others stacked on its right, or all in one column where there is no room."""
    columns = VBox([left], _dom_classes=("eb-inputs",)), VBox(right, _dom_classes=("eb-outputs",))
    return HBox(columns, _dom_classes=("eb-columns",))
