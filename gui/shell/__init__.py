"""The frame around the pages: menus, files, running, and the welcome page."""
