"""Who may use the dashboard: its passwords, who is signed in, and the guard in front of the server."""
