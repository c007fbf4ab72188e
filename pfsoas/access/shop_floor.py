"""All that the read-only password may fetch. Whatever is not listed here is refused, so a new route starts closed."""

import re

PAGE = "shop_floor"
DOWNLOAD_NAME = "dispatch_lists.xlsx"
OPEN_PATHS = re.compile(
    rf"/|/{PAGE}|/favicon\.\w+|/manifest\.json|/_stcore/(health|host-config)|/static(/[\w-][\w.-]*)+|/media/\w+\.xlsx"
)
