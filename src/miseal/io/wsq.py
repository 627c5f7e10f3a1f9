"""WSQ images, decoded in a child process, since damaged files can crash NIST's C decoder."""

import io
import re
import subprocess
import sys

from PIL import Image

SIGNATURE = b"\xff\xa0"
_END = b"\xff\xa1"
_DECODER = """
import io, sys, wsq, PIL.Image
image = PIL.Image.open(io.BytesIO(sys.stdin.buffer.read()), formats=["WSQ"])
sys.stdout.buffer.write(image.tobytes())
"""


def wsq_size(content: bytes) -> tuple[int, int]:
    """The width and height, from the header alone."""
    import wsq  # noqa: F401  (registers the format with Pillow)

    return Image.open(io.BytesIO(content), formats=["WSQ"]).size


def decode_wsq(content: bytes) -> Image.Image:
    """The image, with the resolution of NIST's comment where there is one."""
    if _END not in content[-256:]:
        raise EOFError
    command = [sys.executable, "-P", "-c", _DECODER]
    child = subprocess.run(command, input=content, capture_output=True, check=True)
    image = Image.frombytes("L", wsq_size(content), child.stdout)
    if comment := re.search(rb"\nPPI (\d+)", content):
        image.info["dpi"] = (int(comment[1]),) * 2
    return image
