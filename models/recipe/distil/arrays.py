"""Names for the arrays that pass between the steps."""

import numpy as np
import numpy.typing as npt

Image = npt.NDArray[np.uint8]
"""Rows of blue, green and red samples, as OpenCV keeps them."""

Floats = npt.NDArray[np.float32]
Indices = npt.NDArray[np.int64]
Random = np.random.Generator
