"""The modules that add commands, in the order of the help."""

from projects.commands import dispatch, files, flexibility, investment, market, tradeoffs, uncertainty

GROUPS = (dispatch, investment, uncertainty, tradeoffs, flexibility, market, files)
