"""All that the read-only password may fetch. Whatever is not listed here is refused, so a new route starts closed."""

import re

PAGE = "shop_floor"
DOWNLOAD_NAME = "dispatch_lists.xlsx"
OPEN_PATHS = re.compile(
    rf"/|/{PAGE}|(/{PAGE})?/_stcore/(health|host-config)"
    r"|/favicon\.\w+|/manifest\.json|/static(/[\w-][\w.-]*)+|/media/\w+\.xlsx"
)
