"""Remedies that several faults in price files share."""

from pfsoas.language import Message, message, phrase, sentences

DOWNLOAD_AGAIN = phrase("Download the file again and load it without opening it.")


def with_flag(remedy: Message, flag: str) -> Message:
    """Adds the command-line flag as a sentence of its own, which the dashboard leaves out."""
    return sentences(remedy, message("use_flag", "It is set with {flag}.", flag=flag))


def give_role(remedy: Message, role: str) -> Message:
    """Like `with_flag`, for giving a column a role."""
    return sentences(remedy, message("use_flag", "Use {flag} 'NAME={role}'.", flag="--column", role=role))
