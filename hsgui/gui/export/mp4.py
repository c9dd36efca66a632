"""An MP4 written frame by frame, in the H.264 flavour that slide programs and browsers play."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

import av
from PIL import Image

from hsgui.support.checks import SettingError

_BT709 = 1


class Mp4Writer:
    """`close` may come from another thread than the rest, and waits for the frame in hand."""

    def __init__(self, path: Path, fps: int, size: tuple[int, int]) -> None:
        if "libx264" not in av.codecs_available:
            raise SettingError("this build of av has no H.264 encoder: pip install --force-reinstall av")
        self._lock, self._closed = threading.Lock(), False
        self._container = av.open(str(path), "w", format="mp4", options={"movflags": "+faststart"})
        self._stream = self._container.add_stream("libx264", fps, options={"crf": "18", "preset": "veryfast"})
        self._stream.width, self._stream.height = size
        self._stream.pix_fmt = "yuv420p"
        # Untagged, players guess the colour space from the size, and shift the colours.
        codec = self._stream.codec_context
        codec.colorspace = codec.color_primaries = codec.color_trc = _BT709

    @contextmanager
    def _encoding(self) -> Iterator[None]:
        with self._lock:
            if self._closed:
                raise SettingError("the film was abandoned")
            try:
                yield
            except av.FFmpegError as error:
                raise SettingError(f"the film could not be encoded: {error.strerror}") from None

    def add(self, image: Image.Image) -> None:
        frame = av.VideoFrame.from_image(image).reformat(format="yuv420p", dst_colorspace="ITU709")
        with self._encoding():
            self._container.mux(self._stream.encode(frame))

    def finish(self) -> None:
        with self._encoding():
            self._container.mux(self._stream.encode(None))
            self._container.close()

    def close(self) -> None:
        with self._lock, suppress(av.FFmpegError):
            self._closed = True
            self._container.close()
