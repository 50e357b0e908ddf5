"""The data sheet: one self-contained page."""

import base64
import io
import math
import re
from collections.abc import Sequence
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

from finbank import __version__
from finbank.design.core.outcome import Cell, Drawing, Plot, Section

if TYPE_CHECKING:
    from markupsafe import Markup

_TEMPLATES = Path(__file__).with_name("templates")
GENERATOR = "finbank design"
COLOURS = ("#0b66a8", "#d55e00", "#00875f", "#b8588f", "#c79200", "#56a4d9", "#555555")
_STYLE = {
    "text.parse_math": False,  # a user's `$` stays a dollar sign
    "axes.formatter.useoffset": False,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "legend.frameon": False,
    "font.size": 9.5,
    "svg.hashsalt": "finbank",
}


def shown(value: Cell) -> str:
    """A value as the sheet prints it."""
    if value is None or (isinstance(value, float) and not math.isfinite(value)):
        return "–"
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, str):
        return value
    return f"{value:,.0f}" if 999.5 <= abs(value) < 1e12 else f"{value:.4g}"


def _minor_label(digits: str, value: float, _position: int) -> str:
    return f"{value:g}" if f"{value:e}"[0] in digits else ""


def _picture(plot: Plot) -> str:
    import matplotlib
    from matplotlib.backends.backend_svg import FigureCanvasSVG
    from matplotlib.figure import Figure
    from matplotlib.rcsetup import cycler
    from matplotlib.ticker import LogFormatter

    style: dict = _STYLE | {"axes.prop_cycle": cycler(color=COLOURS)}
    with matplotlib.rc_context(style):
        figure = Figure(figsize=plot.size, layout="constrained")
        plot.draw(figure)
        for axis in (axis for axes in figure.axes for axis in (axes.xaxis, axes.yaxis)):
            # The default labels of a log axis are math text, which is switched off.
            if isinstance(axis.get_major_formatter(), LogFormatter):
                axis.set_major_formatter("{x:g}")
            if isinstance(axis.get_minor_formatter(), LogFormatter):
                low, high = sorted(axis.get_view_interval())
                digits = "23456789" if high < 4 * low else "25" if high < 200 * low else ""
                axis.set_minor_formatter(partial(_minor_label, digits))
        buffer = io.BytesIO()
        FigureCanvasSVG(figure).print_svg(buffer, metadata={"Date": None})  # `savefig` would draw it twice
    return _embedded(buffer.getvalue().decode())


def _embedded(svg: str) -> str:
    return "data:image/svg+xml;base64," + base64.b64encode(svg.encode()).decode()


def _with_code(text: str) -> "Markup":
    """Escaped, with `backticks` set as code."""
    from markupsafe import Markup, escape

    return Markup(re.sub(r"`([^`]+)`", r"<code>\1</code>", str(escape(text))))


def render_page(template: Path, **values: Any) -> str:
    """Fill a template that extends `page.html.j2`."""
    import jinja2

    loader = jinja2.FileSystemLoader([template.parent, _TEMPLATES])
    environment = jinja2.Environment(loader=loader, autoescape=True, trim_blocks=True)
    environment.filters.update(shown=shown, picture=_picture, embedded=_embedded, with_code=_with_code)
    return environment.get_template(template.name).render(version=__version__, **values)


def render(
    *,
    title: str,
    headline: str,
    warnings: Sequence[str],
    sections: Sequence[Section | Drawing],
    generator: str = GENERATOR,
) -> str:
    values = {"title": title, "headline": headline, "warnings": warnings, "sections": sections}
    return render_page(_TEMPLATES / "sheet.html.j2", generator=generator, **values)
