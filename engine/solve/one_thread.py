"""For a process that solves beside others. CBC takes one thread anyway."""

import highspy


def keep_to_one_thread() -> None:
    """HiGHS makes its threads in its first run, and later runs that name no number use those."""
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("threads", 1)
    highs.run()
