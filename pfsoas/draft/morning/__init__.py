"""From a confirmed plan and what has happened since, to the inputs for the next plan. `today.py` puts it together."""
