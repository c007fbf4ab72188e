"""A case folder or workbook in the clean form, read into a draft."""

from pfsoas.readers.clean_form.case_parts import draft_of, read_draft

__all__ = ["draft_of", "read_draft"]
