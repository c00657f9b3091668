"""The part that decides: what terms mean, what makes an answer right, and whether a record holds.

It imports no task. `check.check` is the only way for a part to become `solved` or `impossible`.
"""
