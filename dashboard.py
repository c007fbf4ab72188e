"""The dashboard's main script. Start it with `pfsoas dashboard` or `streamlit run dashboard.py`."""

from pfsoas.ui.navigation import route

route().run()
