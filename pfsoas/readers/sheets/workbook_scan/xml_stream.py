"""Reads XML in chunks, so that a large file takes little memory."""

from __future__ import annotations

from typing import IO
from xml.parsers import expat


class XmlPass:
    def parse(self, stream: IO[bytes]) -> None:
        self.parser = expat.ParserCreate()
        self.parser.StartElementHandler = self.start
        with stream:
            while chunk := stream.read(1 << 16):
                self.parser.Parse(chunk)
        self.parser.Parse(b"", True)

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        raise NotImplementedError
