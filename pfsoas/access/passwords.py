"""The planners' password and the read-only one, as salted scrypt hashes in a file that only its owner can read."""

from __future__ import annotations

import hashlib
import hmac
import os
import secrets
import tempfile
import unicodedata
from enum import StrEnum
from pathlib import Path
from typing import Annotated

import msgspec

from pfsoas.errors import Fault, InputError
from pfsoas.language import Message, message, phrase
from pfsoas.scenarios.database import home_folder

VERSION = 1
SHORTEST, LONGEST = 8, 200
# Each hash takes 32 MB. These are part of the file's format, so other values need a new version.
SCRYPT_COST = {"n": 2**15, "r": 8, "p": 3, "maxmem": 2**26, "dklen": 32}


class Role(StrEnum):
    PLANNER = "planner"
    SHOP_FLOOR = "shop_floor"


class Hashed(msgspec.Struct, frozen=True):
    salt: Annotated[bytes, msgspec.Meta(min_length=16, max_length=16)]
    scrypt: Annotated[bytes, msgspec.Meta(min_length=32, max_length=32)]

    @classmethod
    def of(cls, password: str) -> Hashed:
        salt = secrets.token_bytes(16)
        return cls(salt, _scrypt(password, salt))

    def matches(self, password: str) -> bool:
        return hmac.compare_digest(self.scrypt, _scrypt(password, self.salt))


class _Versioned(msgspec.Struct):
    version: int


class _Stored(_Versioned, forbid_unknown_fields=True):
    passwords: dict[Role, Hashed]


class DamagedFile(InputError):
    """Setting the planners' password replaces such a file."""


def path() -> Path:
    return home_folder() / "passwords.json"


def read() -> dict[Role, Hashed]:
    """Empty only if there is no file. One that cannot be used raises InputError, so that it never lets everyone in."""
    try:
        content = path().read_bytes()
    except OSError as error:
        if isinstance(error, FileNotFoundError | NotADirectoryError) and not path().is_symlink():
            return {}
        problem = message("passwords_unreadable", "The password file cannot be read.")
        raise InputError(_fault(problem, phrase("Start pfsoas as the user who set the password."))) from error
    try:
        if (version := msgspec.json.decode(content, type=_Versioned).version) > VERSION:
            problem = message("passwords_newer", "The password file is from a newer release of pfsoas.")
            raise InputError(_fault(problem, phrase("Use that release, or delete the file and set a password again.")))
        hashes = msgspec.json.decode(content, type=_Stored).passwords
        if version == VERSION and Role.PLANNER in hashes:
            return hashes
    except (msgspec.DecodeError, UnicodeDecodeError):
        pass
    problem = message("passwords_damaged", "The password file is damaged.")
    raise DamagedFile(_fault(problem, phrase("Set a new password with the command: pfsoas password")))


def role_of(password: str, hashes: dict[Role, Hashed]) -> Role | None:
    """Slow on purpose."""
    return next((role for role, hashed in hashes.items() if hashed.matches(password)), None)


def with_password(hashes: dict[Role, Hashed], role: Role, password: str) -> dict[Role, Hashed]:
    if not SHORTEST <= len(password) <= LONGEST:
        problem = message("password_length", "The password is too short or too long.")
        raise InputError(Fault(problem, phrase("Use {least} to {most} characters.", least=SHORTEST, most=LONGEST)))
    if any(unicodedata.category(sign) in ("Cc", "Cs") for sign in password):
        problem = message("password_untypable", "The password has a character that cannot be typed in a browser.")
        raise InputError(Fault(problem, phrase("Choose another password.")))
    if role_of(password, {other: hashed for other, hashed in hashes.items() if other != role}):
        problem = message("passwords_equal", "The planners' password and the read-only one would be the same.")
        raise InputError(Fault(problem, phrase("Choose another password.")))
    return hashes | {role: Hashed.of(password)}


def write(hashes: dict[Role, Hashed]) -> None:
    """Replaces the file in one step, since a running server reads it at every request. No hashes means no file."""
    try:
        if not hashes:
            path().unlink(missing_ok=True)
            return
        path().parent.mkdir(parents=True, exist_ok=True)
        handle, name = tempfile.mkstemp(".part", "passwords", path().parent)  # Only its owner can read it.
        try:
            with os.fdopen(handle, "wb") as file:
                file.write(msgspec.json.format(msgspec.json.encode(_Stored(VERSION, hashes))))
                file.flush()
                os.fsync(handle)
            Path(name).replace(path())
        finally:
            Path(name).unlink(missing_ok=True)
    except OSError as error:
        problem = message("passwords_unwritable", "The password file cannot be written.")
        raise InputError(_fault(problem, phrase("Check its folder's permissions, and the disk's space."))) from error


def _scrypt(password: str, salt: bytes) -> bytes:
    """Keyboards differ in how they encode an accent or a full-width digit, so the text is normalised."""
    return hashlib.scrypt(unicodedata.normalize("NFKC", password).encode(), salt=salt, **SCRYPT_COST)


def _fault(problem: Message, remedy: Message) -> Fault:
    return Fault(problem, remedy, str(path()))
