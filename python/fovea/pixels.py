"""Turns what Python holds into what the engine takes. Pixels are never encoded."""

import functools
import io
import os
import sys
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, Literal, Protocol

import numpy as np
import numpy.typing as npt


class _ArrayLike(Protocol):
    def __array__(self) -> Any: ...


class _PilImage(Protocol):
    def getbands(self) -> tuple[str, ...]: ...


Input = (
    str | os.PathLike[Any] | bytes | bytearray | memoryview | _ArrayLike | _PilImage
    | Mapping[str, Any] | None
)
Channels = Literal["rgb", "bgr"]

_OVERSHOOT = 0.1
"""How far resizing may push floats past their range, as a share of it."""

_DARKEST = 16
"""Wider samples that all lie under this share of their range are more likely on another scale."""

_SAME_COLOUR = 2
"""The compact sRGB profiles in web images stray by up to this many levels."""


@dataclass(frozen=True)
class Upload:
    """`kind` is path, bytes, pixels, or unreadable, whose payload is the cause."""

    name: str
    kind: str
    payload: bytes | memoryview
    shape: dict[str, str | int] = field(default_factory=dict)


def upload(item: Any, channels: Channels = "rgb") -> Upload:
    if channels not in ("rgb", "bgr"):
        raise ValueError(f'channels is "rgb" or "bgr", not {channels!r}')
    if isinstance(item, (str, os.PathLike)):
        return Upload(os.fsdecode(item), "path", os.fsencode(os.path.join(os.getcwd(), item)))
    if isinstance(item, (bytes, bytearray, memoryview)):
        return Upload("bytes", "bytes", bytes(item))
    if item is None:
        return Upload("none", "unreadable", b"there is no image")
    if isinstance(item, Mapping) and {"bytes", "path"} & item.keys():
        if item.get("bytes") is None:
            return upload(item.get("path"))
        return Upload(item.get("path") or "bytes", "bytes", item["bytes"])
    if hasattr(item, "getbands"):
        return _of_pil(item)
    if "torch" in sys.modules and isinstance(item, sys.modules["torch"].Tensor):
        tensor = item.detach().cpu()
        item = (tensor.float() if tensor.is_floating_point() else tensor).numpy()
    if not hasattr(item, "__array__"):
        raise TypeError(f"a {type(item).__name__} is no path, bytes, PIL image or array")
    return _of_array("pixels", _to_bytes(_channels_last(np.asarray(item))), channels)


def _of_array(name: str, samples: npt.NDArray[np.uint8], channels: Channels) -> Upload:
    height, width, count = samples.shape
    if count == 2:
        samples, count = samples[..., [0, 0, 0, 1]], 4
    layout = {1: "gray", 3: channels, 4: channels + "a"}[count]
    shape: dict[str, str | int] = {"layout": layout, "width": width, "height": height}
    return Upload(name, "pixels", np.ascontiguousarray(samples).reshape(-1).data, shape)


def _channels_last(array: npt.NDArray[Any]) -> npt.NDArray[Any]:
    shape = array.shape
    if array.ndim == 4 and len(array) == 1:
        array = array[0]
    if array.size and array.ndim == 2:
        return array[..., None]
    if array.size and array.ndim == 3 and (array.shape[0] <= 4) != (array.shape[2] <= 4):
        return array if array.shape[2] <= 4 else np.moveaxis(array, 0, 2)
    raise ValueError(
        f"an array of shape {shape} is not clearly one picture as HxW, HxWxC or CxHxW;"
        " give a batch to score_all"
    )


def _to_bytes(array: npt.NDArray[Any]) -> npt.NDArray[np.uint8]:
    if array.dtype == np.uint8:
        return array
    if array.dtype.kind not in "buif":
        raise TypeError(f"an array of {array.dtype} holds no pixels")
    low, high = float(array.min()), float(array.max())
    whole, wide = array.dtype.kind in "ui", array.dtype.kind == "u" and array.itemsize == 2
    peaks = [65535] if wide else [255] if whole else [1, 255]
    slack = 0 if whole else _OVERSHOOT
    for peak in peaks:
        fits = -slack * peak <= low and high <= (1 + slack) * peak
        if fits and (peak == 1 or high > peak / _DARKEST or high == 0):
            return np.rint(np.clip(array * np.float32(255 / peak), 0, 255)).astype(np.uint8)
    raise ValueError(
        f"samples of {array.dtype} from {low:g} to {high:g} are on no clear scale; undo any"
        " normalisation, and pass uint8, or floats from 0 to 1"
    )


def _of_pil(image: Any) -> Upload:
    """Upright and in sRGB, as the engine would read its file."""
    from PIL import ImageOps

    name = os.fsdecode(getattr(image, "filename", "") or "pixels")
    try:
        image.load()
        if image.getexif().get(0x0112, 1) != 1:
            image = ImageOps.exif_transpose(image)
    except (OSError, SyntaxError) as error:
        return Upload(name, "unreadable", str(error).encode())
    if image.mode in ("I", "F") or image.mode.startswith("I;"):
        return _of_array(name, _to_bytes(np.asarray(image)[..., None]), "rgb")
    clear = image.mode in ("RGBA", "RGBa", "LA", "PA") or "transparency" in image.info
    mode = "RGBA" if clear else "RGB"
    image = _in_srgb(image, mode) if image.info.get("icc_profile") else image
    image = image if image.mode == mode else image.convert(mode)
    return _of_array(name, np.asarray(image), "rgb")


def _in_srgb(image: Any, mode: str) -> Any:
    own = image if image.mode in ("CMYK", "L", mode) else image.convert(mode)
    transform = _transform(image.info["icc_profile"], own.mode, mode)
    return transform.apply(own) if transform else own


@functools.lru_cache(maxsize=32)
def _transform(profile: bytes, source: str, target: str) -> Any:
    """None if it would change nothing. A name is no guide: "sRGB" may be linear, or gamma 2.2."""
    from PIL import Image, ImageCms

    srgb = ImageCms.createProfile("sRGB")
    try:
        transform = ImageCms.buildTransform(io.BytesIO(profile), srgb, source, target)
    except ImageCms.PyCMSError:
        # Viewers ignore a broken profile, and so does the engine.
        return None
    levels = np.arange(0, 256, 15, np.uint8)
    cube = np.stack(np.meshgrid(levels, levels, levels), -1).reshape(len(levels), -1, 3)
    probe = Image.fromarray(cube).convert(source)
    change = np.asarray(transform.apply(probe), int) - np.asarray(probe.convert(target))
    return transform if np.abs(change).max() > _SAME_COLOUR else None
