"""The statuses with which a command exits."""

SUCCESS = 0
RUN_FAILED = 1  # the user's code raised an exception, or the objective had no value anywhere
BAD_INPUT = 2  # a wrong argument or setting, or a file that cannot be read or written
INTERRUPTED = 130  # by Ctrl-C; shells report a signal as 128 plus its number
