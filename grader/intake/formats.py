"""What a file is, told by its content, since extensions are often wrong."""

import io
import lzma
import re
import zipfile
import zlib
from enum import Enum

from grader.intake.text import encoding_of
from grader.messages import Message

# All that `zipfile` raises on a damaged archive.
ZIP_ERRORS = (zipfile.BadZipFile, zlib.error, lzma.LZMAError, EOFError, OSError, RuntimeError, ValueError)
# `zipfile` unpacks other methods without a bound on memory.
ZIP_METHODS = (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED)
ZIP_SIGNATURES = (b"PK\x03\x04", b"PK\x05\x06")


class Format(Enum):
    TEXT = Message("a text file")
    XLSX = Message("an XLSX workbook")
    XLS = Message("an XLS workbook")
    ODS = Message("an ODS workbook")
    OTHER_WORKBOOK = Message("a Numbers or XLSB workbook")
    LOCKED = Message("a file protected by a password")
    ZIP = Message("a ZIP archive")
    DAMAGED_ZIP = Message("a damaged workbook or archive")
    OTHER_ARCHIVE = Message("a RAR, 7z, TAR or other such archive")
    PDF = Message("a PDF")
    DOCUMENT = Message("a text document or slides")
    PAGE = Message("a web page or XML")
    PICTURE = Message("a picture")
    BINARY = Message("neither text nor a workbook")

    @property
    def described(self) -> Message:
        """What follows "This is" in a message."""
        return self.value


_SIGNATURES = {
    rb"%PDF-": Format.PDF,
    rb"\x89PNG|\xff\xd8\xff|GIF8[79]a|II\*\x00|MM\x00\*": Format.PICTURE,
    rb"RIFF....WEBP|....ftyp(?:hei|mif|avif)": Format.PICTURE,
    rb"Rar!\x1a|7z\xbc\xaf|\x1f\x8b": Format.OTHER_ARCHIVE,
    rb"\{\\rtf": Format.DOCUMENT,
    rb"(?i)(?:\xef\xbb\xbf)?\s*<(?:\?xml|!doctype|html|table|svg)": Format.PAGE,
}
_COMPOUND_FILE = b"\xd0\xcf\x11\xe0"
_STREAMS = {"EncryptedPackage": Format.LOCKED, "WordDocument": Format.DOCUMENT, "Workbook": Format.XLS}
_MEMBERS = {
    "xl/workbook.xml": Format.XLSX,
    "xl/workbook.bin": Format.OTHER_WORKBOOK,
    "Index/Document.iwa": Format.OTHER_WORKBOOK,
    "[Content_Types].xml": Format.DOCUMENT,
}
_ODS_TYPE = b"application/vnd.oasis.opendocument.spreadsheet"
_STRAY_CONTROLS = 2
_CONTROL = re.compile(rb"[\x00-\x08\x0e-\x19]")


def format_of(data: bytes) -> Format:
    if data.startswith(ZIP_SIGNATURES):
        try:
            with zipfile.ZipFile(io.BytesIO(data)) as archive:
                return format_of_zip(archive)
        except ZIP_ERRORS:
            return Format.DAMAGED_ZIP
    if data.startswith(_COMPOUND_FILE):
        streams = (format for name, format in _STREAMS.items() if f"{name}\0".encode("utf-16-le") in data)
        return next(streams, Format.XLS if "Book\0".encode("utf-16-le") in data else Format.BINARY)
    head = data[:2000]
    for signature, format in _SIGNATURES.items():
        if re.match(signature, head, re.DOTALL):
            return format
    is_text = encoding_of(head) or len(_CONTROL.findall(head.rstrip(b"\0"))) <= _STRAY_CONTROLS
    return Format.TEXT if is_text else Format.BINARY


def format_of_zip(archive: zipfile.ZipFile) -> Format:
    """Office files are ZIPs too."""
    names = set(archive.namelist())
    if {"mimetype", "content.xml"} <= names and archive.getinfo("mimetype").compress_type in ZIP_METHODS:
        with archive.open("mimetype") as file:
            return Format.ODS if file.read(len(_ODS_TYPE)) == _ODS_TYPE else Format.DOCUMENT
    return next((format for name, format in _MEMBERS.items() if name in names), Format.ZIP)
