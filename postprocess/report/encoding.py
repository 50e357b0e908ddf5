"""A figure as the report embeds it."""

import base64
import io

import numpy as np
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure

Picture = dict[str, str]


def encoded(figure: Figure, title: str) -> Picture:
    from PIL import Image

    canvas, packed = FigureCanvasAgg(figure), io.BytesIO()
    canvas.draw()
    image = Image.fromarray(np.asarray(canvas.buffer_rgba())).convert("RGB")
    image.quantize(128, Image.Quantize.FASTOCTREE).save(packed, format="png")
    return {"title": title, "png": base64.b64encode(packed.getvalue()).decode()}
