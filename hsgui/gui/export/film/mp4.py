"""An MP4 written frame by frame, in the H.264 flavour that slide programs and browsers play."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

import av
from PIL import Image

from hsgui.support.checks import SettingError

_BT709 = 1  # FFmpeg's code for the colour space of high-definition video


class Mp4Writer:
    """Writes an MP4, one picture at a time.

    `close` may be called from another thread than the rest, and waits for any picture that is being encoded.
    """

    def __init__(self, path: Path, fps: int, size: tuple[int, int]) -> None:
        if "libx264" not in av.codecs_available:
            raise SettingError("this build of av has no H.264 encoder: pip install --force-reinstall av")
        self._lock = threading.Lock()
        self._closed = False
        self._container = av.open(str(path), "w", format="mp4", options={"movflags": "+faststart"})
        self._stream = self._container.add_stream("libx264", fps, options={"crf": "18", "preset": "veryfast"})
        self._stream.width, self._stream.height = size
        self._stream.pix_fmt = "yuv420p"
        # Untagged, players guess the colour space from the size, and shift the colours.
        codec = self._stream.codec_context
        codec.colorspace = codec.color_primaries = codec.color_trc = _BT709

    @contextmanager
    def _encoding(self) -> Iterator[None]:
        """Hold the encoder for the block, and turn its errors into SettingErrors."""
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
            self._container.mux(self._stream.encode(None))  # None flushes the encoder
            self._container.close()

    def close(self) -> None:
        with self._lock, suppress(av.FFmpegError):
            self._closed = True
            self._container.close()
