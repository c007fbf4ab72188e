"""Streamlit's own English, which it has no setting for. page_language.js replaces it in the browser."""

from __future__ import annotations

from pfsoas.language import message

# The script replaces a whole text, and `#` stands for a number in it.
WORDS = (
    message("streamlit", "Upload"),
    message("streamlit", "#MB per file"),
    message("streamlit", "File must be #MB or smaller."),
    message("streamlit", "Drag and drop files here"),
    message("streamlit", "Press Enter to apply"),
    message("streamlit", "Press Enter to submit form"),
    message("streamlit", "Choose an option"),
    message("streamlit", "Choose options"),
    message("streamlit", "No options to select"),
    message("streamlit", "No results"),
    message("streamlit", "Select all"),
    message("streamlit", "Select # matches"),
    message("streamlit", "You can only select up to # options. Remove an option first."),
    message("streamlit", "# more"),
    message("streamlit", "Add row"),
    message("streamlit", "Delete row(s)"),
    message("streamlit", "Search"),
    message("streamlit", "Type to search"),
    message("streamlit", "Fullscreen"),
    message("streamlit", "Close fullscreen"),
    message("streamlit", "Show/hide columns"),
    message("streamlit", "Sort ascending"),
    message("streamlit", "Sort descending"),
    message("streamlit", "Format"),
    message("streamlit", "Statistics"),
    message("streamlit", "Autosize"),
    message("streamlit", "Pin column"),
    message("streamlit", "Unpin column"),
    message("streamlit", "Hide column"),
    message("streamlit", "System"),
    message("streamlit", "Light"),
    message("streamlit", "Dark"),
    message("streamlit", "Print"),
    message("streamlit", "Record screen"),
)


def streamlit_words() -> dict[str, str]:
    """Each English text with its translation. In English it is empty."""
    return {word.template: text for word in WORDS if (text := str(word)) != word.template}
