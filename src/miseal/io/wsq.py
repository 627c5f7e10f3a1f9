"""WSQ images, decoded in a child process, since damaged files can crash NIST's C decoder."""

import re
import struct
import subprocess
import sys
from collections.abc import Iterator

from PIL import Image

SIGNATURE = b"\xff\xa0"
_END, _FRAME, _BLOCK, _COMMENT = b"\xff\xa1", b"\xff\xa2", b"\xff\xa3", b"\xff\xa8"
_MAX_SEGMENTS = 1000
_MAX_PIXELS_A_BYTE = 3000
"""A print takes a byte for about 15 pixels. The decoder would believe any size that is stated."""
_SECONDS, _PIXELS_A_SECOND = 20, 200_000
"""A decoder slower than this has lost its way."""
# Without `site`, and without Pillow's other formats, the child starts in half the time.
_DECODER = """
import io, sys
sys.path += sys.argv[1:]
from wsq.WsqImagePlugin import WsqImageFile
sys.stdout.buffer.write(WsqImageFile(io.BytesIO(sys.stdin.buffer.read())).tobytes())
"""


def wsq_size(content: bytes) -> tuple[int, int]:
    """The width and height, from the header alone."""
    frames = [segment for segment in _segments(content) if segment.startswith(_FRAME)]
    (height, width), *others = [struct.unpack_from(">6xHH", frame) for frame in frames]
    if others:
        raise ValueError("a WSQ image has one frame")
    return width, height


def decode_wsq(content: bytes) -> Image.Image:
    """The image, with the resolution of NIST's comment where there is one."""
    (width, height), segments = wsq_size(content), list(_segments(content))
    if width * height > _MAX_PIXELS_A_BYTE * len(content):
        raise ValueError("the stated size is beyond what the data can hold")
    # The decoder fails on comments that other encoders write.
    plain = b"".join([SIGNATURE, *(part for part in segments if not part.startswith(_COMMENT))])
    child = subprocess.run(
        [sys.executable, "-P", "-S", "-c", _DECODER, *filter(None, sys.path)],
        input=plain,
        capture_output=True,
        check=True,
        timeout=_SECONDS + width * height / _PIXELS_A_SECOND,
    )
    image = Image.frombytes("L", (width, height), child.stdout)
    if comment := re.search(rb"\nPPI (\d{1,6})", content):
        image.info["dpi"] = (int(comment[1]),) * 2
    return image


def _segments(content: bytes) -> Iterator[bytes]:
    """The header's segments, then as one all the coded blocks, without what pads the file."""
    start = len(SIGNATURE)
    for _ in range(_MAX_SEGMENTS):
        marker, length = struct.unpack_from(">2sH", content, start)
        if marker == _BLOCK:
            yield content[start : content.rindex(_END, start) + len(_END)]
            return
        yield content[start : start + 2 + length]
        start += 2 + length
    raise ValueError("a WSQ image has coded blocks")
