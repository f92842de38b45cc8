"""Lossy codecs."""

import io
from fractions import Fraction
from typing import Any

import av
import cv2
import numpy as np
import PIL.Image

from .arrays import Image, Random
from .pixels import SMOOTH, between, change_colour, pick, resize


def _round_trip(image: Image, kind: str, **settings: Any) -> Image:
    file = io.BytesIO()
    PIL.Image.fromarray(cv2.cvtColor(image, cv2.COLOR_BGR2RGB)).save(file, kind, **settings)
    decoded: Image = cv2.imdecode(np.frombuffer(file.getvalue(), np.uint8), cv2.IMREAD_COLOR)
    return decoded


def jpeg_at(image: Image, quality: float, random: Random) -> Image:
    return _round_trip(
        image, "JPEG", quality=round(quality), subsampling=pick(random, (2, 2, 2, 2, 1, 0))
    )


def webp_at(image: Image, quality: float, random: Random) -> Image:
    return _round_trip(image, "WEBP", quality=round(quality), method=pick(random, (0, 1, 2)))


def jpeg(image: Image, strength: float, random: Random) -> Image:
    return jpeg_at(image, between(48, 3, strength), random)


def webp(image: Image, strength: float, random: Random) -> Image:
    return webp_at(image, between(52, 2, strength) - 2, random)


def jpeg_2000(image: Image, strength: float, random: Random) -> Image:
    ratio = between(24, 500, strength)
    return _round_trip(
        image, "JPEG2000", quality_layers=[ratio], irreversible=True, mct=pick(random, (0, 1, 1))
    )


def video(image: Image, strength: float, random: Random) -> Image:
    quantiser = str(round(31 + 20 * strength))
    coarse = str(round(between(9, 31, min(1, 1.5 * strength))))
    index = str(round(38 + 25 * strength))
    h264 = (
        "libx264",
        "h264",
        {"qp": quantiser, "preset": pick(random, ("ultrafast", "veryfast", "veryfast"))},
    )
    hevc = {
        "preset": "ultrafast",
        "x265-params": f"qp={quantiser}:log-level=none:pools=none:frame-threads=1",
    }
    encoder, decoder, options = pick(
        random,
        (
            h264,
            h264,
            h264,
            ("libx265", "hevc", hevc),
            (
                "libvpx-vp9",
                "vp9",
                {
                    "crf": index,
                    "qmin": index,
                    "qmax": index,
                    "deadline": "realtime",
                    "cpu-used": "7",
                },
            ),
            ("mpeg4", "mpeg4", {"qmin": coarse, "qmax": coarse}),
        ),
    )
    height, width = image.shape[:2]
    even = cv2.copyMakeBorder(image, 0, -height % 8, 0, -width % 8, cv2.BORDER_REPLICATE)
    writer = av.CodecContext.create(encoder, "w")
    writer.height, writer.width = even.shape[:2]
    writer.pix_fmt, writer.time_base, writer.options, writer.thread_count = (
        "yuv420p",
        Fraction(1, 25),
        options,
        1,
    )
    frame = av.VideoFrame.from_ndarray(cv2.cvtColor(even, cv2.COLOR_BGR2YUV_I420), "yuv420p")
    packets = writer.encode(frame) + writer.encode(None)
    reader = av.CodecContext.create(decoder, "r")
    reader.thread_count = 1
    frames = [frame for packet in [*packets, None] for frame in reader.decode(packet)]
    return np.ascontiguousarray(frames[0].to_ndarray(format="bgr24")[:height, :width])


def any_codec(image: Image, strength: float, random: Random) -> Image:
    return pick(random, (jpeg, jpeg, jpeg, webp, video, video, jpeg_2000))(image, strength, random)


def colour_coding(image: Image, strength: float, random: Random) -> Image:
    """Only the colour is starved of bits."""
    return change_colour(image, lambda own: any_codec(own, 0.35 + 0.65 * strength, random))


def rescaled(image: Image, strength: float, random: Random) -> Image:
    """Coded at another size, so that the blocks are off the usual grid."""
    height, width = image.shape[:2]
    factor = between(0.35, 1.3, random.random())
    other = resize(
        image, width * factor, height * factor, cv2.INTER_AREA if factor < 1 else cv2.INTER_CUBIC
    )
    return resize(any_codec(other, strength, random), width, height, pick(random, SMOOTH))


def recoded(image: Image, strength: float, random: Random) -> Image:
    """Saved again and again, each time moved a little."""
    for _ in range(3):
        shift = random.integers(8, size=2)
        image = np.roll(jpeg(np.roll(image, shift, (0, 1)), 0.8 * strength, random), -shift, (0, 1))
    return image
