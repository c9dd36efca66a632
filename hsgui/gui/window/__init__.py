"""The main window, with its menus, its bars and the dialogs that it opens."""
