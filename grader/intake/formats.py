"""What a file is, told by its content, since extensions are often wrong."""

import io
import lzma
import re
import zipfile
import zlib
from enum import Enum

from grader.intake.limits import MAX_TEXT_BYTES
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
    FLAT_ODS = Message("a flat ODS workbook")
    EXCEL_XML = Message("an XML workbook of Excel 2003")
    HTML = Message("a web page with a table")
    OTHER_WORKBOOK = Message("a Numbers or XLSB workbook")
    LOCKED = Message("a file protected by a password")
    ZIP = Message("a ZIP archive")
    DAMAGED_ZIP = Message("a damaged workbook or archive")
    OTHER_ARCHIVE = Message("a RAR, 7z, TAR or other such archive")
    MAIL = Message("an e-mail message")
    OUTLOOK_MAIL = Message("an Outlook message")
    SHORTCUT = Message("a link to a file that is kept elsewhere")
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
    re.compile(signature, re.DOTALL): format
    for signature, format in {
        rb"%PDF-": Format.PDF,
        rb"\x89PNG|\xff\xd8\xff|GIF8[79]a|II\*\x00|MM\x00\*": Format.PICTURE,
        rb"RIFF....WEBP|....ftyp(?:hei|mif|avif)": Format.PICTURE,
        rb"Rar!\x1a|7z\xbc\xaf|\x1f\x8b|BZh[1-9]1AY|\xfd7zXZ|\x28\xb5\x2f\xfd": Format.OTHER_ARCHIVE,
        rb".{257}ustar[\x00 ]": Format.OTHER_ARCHIVE,
        rb"\{\\rtf": Format.DOCUMENT,
        # Of Windows, of a browser, and of Google Drive.
        rb"L\x00\x00\x00\x01\x14\x02\x00|\[InternetShortcut\]": Format.SHORTCUT,
        rb'(?:\xef\xbb\xbf)?\s*\{[^{]*"(?:doc_id|resource_id)"\s*:': Format.SHORTCUT,
    }.items()
}
_MARKUP = re.compile(r"\s*<(?:\?xml|!doctype|!--|html|head|meta|body|table|svg|workbook)", re.IGNORECASE)
_MAIL_START = re.compile(rb"(?:\xef\xbb\xbf)?(?:From |[A-Za-z][\w-]*:)")
_MAIL_HEADER = re.compile(rb"^(from|mime-version|received|message-id|subject):", re.IGNORECASE | re.MULTILINE)
_COMPOUND_FILE = b"\xd0\xcf\x11\xe0"
_STREAMS = {
    "__properties_version1.0": Format.OUTLOOK_MAIL,
    "EncryptedPackage": Format.LOCKED,
    "WordDocument": Format.DOCUMENT,
    "Workbook": Format.XLS,
    "Book": Format.XLS,
}
_PARTS = {
    "xl/workbook.xml": Format.XLSX,
    "xl/workbook.bin": Format.OTHER_WORKBOOK,
    "index/document.iwa": Format.OTHER_WORKBOOK,
    "word/document.xml": Format.DOCUMENT,
    "ppt/presentation.xml": Format.DOCUMENT,
}
_HEAD_BYTES = 2**16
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
        return next(streams, Format.BINARY)
    head = data[:2000]
    for signature, format in _SIGNATURES.items():
        if signature.match(head):
            return format
    encoding = encoding_of(head)
    if _MARKUP.match(head.decode(encoding or "ascii", errors="replace")):
        return _format_of_markup(data[:MAX_TEXT_BYTES].decode(encoding or "ascii", errors="replace"))
    if _MAIL_START.match(head) and len(set(_MAIL_HEADER.findall(data[:_HEAD_BYTES]))) > 1:
        return Format.MAIL
    is_text = encoding or len(_CONTROL.findall(head.rstrip(b"\0"))) <= _STRAY_CONTROLS
    return Format.TEXT if is_text else Format.BINARY


def format_of_zip(archive: zipfile.ZipFile) -> Format:
    """Office files are ZIPs too."""
    parts = parts_of(archive)

    def head(name: str) -> bytes:
        if name not in parts or parts[name].compress_type not in ZIP_METHODS:
            return b""
        with archive.open(parts[name]) as file:
            return file.read(_HEAD_BYTES)

    if format := next((format for name, format in _PARTS.items() if name in parts), None):
        return format
    if "[content_types].xml" in parts:
        return Format.XLSX if b"spreadsheetml.worksheet" in head("[content_types].xml") else Format.DOCUMENT
    if not parts.keys() & {"mimetype", "meta-inf/manifest.xml"}:
        return Format.ZIP
    manifest = head("meta-inf/manifest.xml")
    if b"encryption-data" in manifest:
        return Format.LOCKED
    if "content.xml" not in parts:
        return Format.ZIP
    if b"opendocument.spreadsheet" in (head("mimetype") or manifest):
        return Format.ODS
    return Format.ODS if b"<office:spreadsheet" in head("content.xml") else Format.DOCUMENT


def parts_of(archive: zipfile.ZipFile) -> dict[str, zipfile.ZipInfo]:
    return {part_name(member.filename): member for member in archive.infolist()}


def part_name(path: str) -> str:
    """Excel minds neither the letter case of a part's name nor which way its slashes lean."""
    return path.replace("\\", "/").lstrip("/").lower()


def _format_of_markup(text: str) -> Format:
    if re.search(r"<(?:\w+:)?Workbook\b", text[:2000]):
        return Format.EXCEL_XML
    if "<office:spreadsheet" in text:
        return Format.FLAT_ODS
    return Format.HTML if re.search(r"<table[\s>]", text, re.IGNORECASE) else Format.PAGE
